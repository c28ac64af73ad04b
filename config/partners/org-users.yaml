# The users of mcptt.example.org. The passwords are public.
roles:
  responder: [private-call, private-call-participation, automatic-commencement, manual-commencement]

users:
  - id: sip:alice@mcptt.example.org
    public-identities: [sip:alice@ims.example.org]
    password: lab-only
    role: responder
    allow: [force-auto-answer]
    floor-priority: 9

  - id: sip:bob@mcptt.example.org
    public-identities: [sip:bob@ims.example.org]
    password: lab-only
    role: responder

  - id: sip:dave@mcptt.example.org
    public-identities: [sip:dave@ims.example.org]
    password: lab-only
    allow: [private-call-participation]          # he can be called, but his own calls get 403/107
