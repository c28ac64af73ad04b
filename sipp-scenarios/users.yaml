# The scenarios' users. The load appends its own, so "users" stays last.
roles:
  responder: [private-call, private-call-participation, automatic-commencement, manual-commencement]

users:
  - id: sip:alice@mcptt.example.org
    public-identities: [sip:alice@ims.example.org]
    role: responder
    allow: [force-auto-answer]
    password: lab-only
  - id: sip:bob@mcptt.example.org
    public-identities: [sip:bob@ims.example.org]
    role: responder
  - id: sip:carol@mcptt.example.org
    public-identities: [sip:carol@ims.example.org]
    role: responder
    may-call: [sip:bob@mcptt.example.org]
    may-be-called-by: [sip:bob@mcptt.example.org]
  - id: sip:dave@mcptt.example.org
    public-identities: [sip:dave@ims.example.org]
    allow: [private-call-participation]
  - id: sip:erin@mcptt.example.org
    public-identities: [sip:erin@ims.example.org]
    role: responder
  - id: sip:frank@mcptt.example.org
    public-identities: [sip:frank@ims.example.org]
    role: responder
  - id: sip:grace@mcptt.example.org
    public-identities: [sip:grace@ims.example.org]
    role: responder
  - id: sip:heidi@mcptt.example.org
    public-identities: [sip:heidi@ims.example.org]
    allow: [private-call]
