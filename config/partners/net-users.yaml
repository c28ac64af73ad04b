# The users of mcptt.example.net. The passwords are public.
roles:
  responder: [private-call, private-call-participation, automatic-commencement, manual-commencement]

users:
  - id: sip:zoe@mcptt.example.net
    public-identities: [sip:zoe@ims.example.net]
    password: lab-only
    role: responder

  - id: sip:yuri@mcptt.example.net
    public-identities: [sip:yuri@ims.example.net]
    password: lab-only
    role: responder
    may-be-called-by: [sip:bob@mcptt.example.org]  # other callers get 403/159
