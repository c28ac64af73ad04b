# The users that the scenarios expect. The load test appends its own, so "users" must stay the last key.
roles:
  responder: [private-call, private-call-participation, automatic-commencement, manual-commencement]
  dispatcher:
    - emergency-private-call
    - cancel-private-emergency-call
    - activate-emergency-alert
    - cancel-emergency-alert
    - request-first-to-answer-call
    - takeover-functional-alias-other-user
    - call-transfer
    - call-transfer-to-any-user
    - request-private-call-call-back
    - cancel-private-call-call-back
    - request-remote-init-private-call

aliases:
  - id: sip:medic1@fa.example.org
    users: [sip:alice@mcptt.example.org, sip:bob@mcptt.example.org, sip:ivan@mcptt.example.org]
  - id: sip:dispatch@fa.example.org
    users: [sip:alice@mcptt.example.org]

users:
  - id: sip:alice@mcptt.example.org
    public-identities: [sip:alice@ims.example.org]
    role: [responder, dispatcher]
    allow: [force-auto-answer]
    password: lab-only
  - id: sip:bob@mcptt.example.org
    public-identities: [sip:bob@ims.example.org]
    role: responder
    allow: [call-transfer, call-forwarding, call-forward-manual-input]
    may-transfer-to: [sip:judy@mcptt.example.org]
  - id: sip:carol@mcptt.example.org
    public-identities: [sip:carol@ims.example.org]
    role: responder
    allow: [request-first-to-answer-call]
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
  - id: sip:ivan@mcptt.example.org
    public-identities: [sip:ivan@ims.example.org]
    role: responder
  - id: sip:judy@mcptt.example.org
    public-identities: [sip:judy@ims.example.org]
    role: responder
    allow: [emergency-private-call]
  - id: sip:oscar@mcptt.example.org
    public-identities: [sip:oscar@ims.example.org]
    role: responder
    allow: [call-forwarding]
    forwarding: {always: "sip:ivan@mcptt.example.org"}
  - id: sip:peggy@mcptt.example.org
    public-identities: [sip:peggy@ims.example.org]
    role: responder
    allow: [call-forwarding]
    forwarding: {no-answer: "sip:ivan@mcptt.example.org", no-answer-after: 1s}
  - id: sip:rupert@mcptt.example.org
    public-identities: [sip:rupert@ims.example.org]
    role: responder
    allow: [call-forwarding]
    forwarding: {not-reachable: "sip:ivan@mcptt.example.org"}
