# The lab's users. A right is the TS 24.484 element's name without "allow-"; what is not listed is not allowed.
# The passwords are public. Change them before the server listens on anything but loopback.
roles:
  responder: [private-call, private-call-participation, automatic-commencement, manual-commencement]

users:
  # A dispatcher: she can make a handset answer, and take the floor from a talker.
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

  # Takes calls from bob alone: others get 403/159.
  - id: sip:carol@mcptt.example.org
    public-identities: [sip:carol@ims.example.org]
    password: lab-only
    role: responder
    may-be-called-by: [sip:bob@mcptt.example.org]

  # Can be called, but his own calls get 403/107.
  - id: sip:dave@mcptt.example.org
    public-identities: [sip:dave@ims.example.org]
    password: lab-only
    allow: [private-call-participation]
