# The server behind kamailio.cfg. It has an address of its own, because the core knows it by that.
domain: mcptt.example.org
users: ../users.yaml                             # the core checks the passwords; those in this file are not used

sip:
  listen: [udp://127.0.0.3:5060, tcp://127.0.0.3:5060]
  identity: sip:mcptt@ims.example.org
  core:
    route: sip:127.0.0.2:5070;transport=tcp;lr   # requests to users leave through here
    trusted: [127.0.0.2]                         # the core alone: never an address that a handset can send from

media:
  ports: 20000-29999                             # handsets send speech straight to these

admin:
  listen: 127.0.0.1:8080
