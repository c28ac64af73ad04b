# One of three members behind kamailio.cfg. The three files differ only in their addresses and folders.
domain: mcptt.example.org
users: ../users.yaml                             # the same on every member
data: data/node1                                 # each member has a store of its own

sip:
  listen: [udp://127.0.0.3:5060, tcp://127.0.0.3:5060]
  identity: sip:mcptt@ims.example.org
  core:
    route: sip:127.0.0.2:5070;transport=tcp;lr
    trusted: [127.0.0.2]

media:
  ports: 20000-29999

admin:
  listen: 127.0.0.1:8081

cluster:
  listen: 127.0.0.3:7800
  members: [127.0.0.3:7800, 127.0.0.4:7800, 127.0.0.5:7800]
  secret: lab-only-and-public                    # elsewhere, {env: NAME} or {file: PATH}
