# One of two partner systems. Each is its own registrar. See docs/partners.md.
domain: mcptt.example.net
users: net-users.yaml

sip:
  listen: [udp://127.0.0.3:5060, tcp://127.0.0.3:5060]
  identity: sip:mcptt@ims.example.net

admin:
  listen: 127.0.0.1:8081

partners:
  - domain: mcptt.example.org          # calls to MCPTT IDs in this domain go to the partner
    identity: sip:mcptt@ims.example.org
    route: sip:127.0.0.2:5060;lr
    trusted: [127.0.0.2]               # requests from this address can assert any of the partner's users
