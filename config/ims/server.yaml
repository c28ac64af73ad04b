# The server behind kamailio.cfg. It needs its own IP address, because the core recognises it by source address.
domain: mcptt.example.org
users: ../users.yaml                             # the core checks the passwords; those in users.yaml are not used

sip:
  listen: [udp://127.0.0.3:5060, tcp://127.0.0.3:5060]
  identity: sip:mcptt@ims.example.org
  core:
    route: sip:127.0.0.2:5070;transport=tcp;lr   # the next hop for requests to users
    trusted: [127.0.0.2]                         # list only the core, never an address that a handset can send from

media:
  ports: 20000-29999                             # handsets send media directly to these ports

admin:
  listen: 127.0.0.1:8080
