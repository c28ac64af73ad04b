# The server configuration that the scenarios expect. ./run replaces these ports with free ones.
domain: mcptt.example.org
users: users.yaml
sip:
  listen: [udp://127.0.0.1:5060, tcp://127.0.0.1:5060]
  identity: sip:mcptt@ims.example.org
  core: {route: "sip:127.0.0.1:5070;transport=udp;lr", trusted: [127.0.0.1]}
media:
  ports: 20000-29999
calls:
  forwarding: client
admin:
  listen: 127.0.0.1:8080
partners:
  - domain: mcptt.example.net
    identity: sip:mcptt@ims.example.net
    route: sip:127.0.0.2:5070;transport=udp;lr
    trusted: [127.0.0.2]
    alias-domains: [fa.example.net]
