# Example users. A right is the name of a TS 24.484 element without "allow-". A user has only the rights listed.
# The passwords are public. Change them before the server listens on anything but loopback.
roles:
  responder: [private-call, private-call-participation, automatic-commencement, manual-commencement]

users:
  # Alice is a dispatcher. She can force an automatic answer, pre-empt the floor, and request the services below.
  - id: sip:alice@mcptt.example.org
    public-identities: [sip:alice@ims.example.org]
    password: lab-only
    role: responder
    allow:
      - force-auto-answer
      - emergency-private-call
      - cancel-private-emergency-call
      - activate-emergency-alert
      - cancel-emergency-alert
      - request-first-to-answer-call
      - call-transfer
      - call-transfer-to-any-user
      - request-private-call-call-back
      - cancel-private-call-call-back
      - request-remote-init-private-call
      - takeover-functional-alias-other-user
    floor-priority: 9

  # Bob can set his own forwarding, forward a ringing call, and transfer calls, but only to erin.
  - id: sip:bob@mcptt.example.org
    public-identities: [sip:bob@ims.example.org]
    password: lab-only
    role: responder
    allow: [call-forwarding, call-forward-manual-input, call-transfer]
    may-transfer-to: [sip:erin@mcptt.example.org]

  # Only bob can call Carol. Other callers get 403/159.
  - id: sip:carol@mcptt.example.org
    public-identities: [sip:carol@ims.example.org]
    password: lab-only
    role: responder
    may-be-called-by: [sip:bob@mcptt.example.org]

  # Dave can be called, but his own calls get 403/107.
  - id: sip:dave@mcptt.example.org
    public-identities: [sip:dave@ims.example.org]
    password: lab-only
    allow: [private-call-participation]

  - id: sip:erin@mcptt.example.org
    public-identities: [sip:erin@ims.example.org]
    password: lab-only
    role: responder

  # Frank's calls are forwarded to erin if he is not reachable or does not answer.
  - id: sip:frank@mcptt.example.org
    public-identities: [sip:frank@ims.example.org]
    password: lab-only
    role: responder
    allow: [call-forwarding]
    forwarding:
      not-reachable: sip:erin@mcptt.example.org
      no-answer: sip:erin@mcptt.example.org
      no-answer-after: 5s

aliases:
  # One user can hold this alias at a time. Alice can take it over.
  - id: sip:medic1@fa.example.org
    users: [sip:alice@mcptt.example.org, sip:bob@mcptt.example.org, sip:erin@mcptt.example.org]

  # A call goes to a holder who is not busy. A first-to-answer call rings all holders.
  - id: sip:patrol@fa.example.org
    users: [sip:bob@mcptt.example.org, sip:erin@mcptt.example.org, sip:frank@mcptt.example.org]
    max-holders: 3
    selection: free-first
