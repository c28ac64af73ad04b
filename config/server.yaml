# An example for a lab: a server that is its own registrar, on loopback. docs/configuration.md lists every key.
domain: mcptt.example.org              # the domain of this system's MCPTT IDs
users: users.yaml                      # relative to this file

sip:
  listen: [udp://127.0.0.1:5060, tcp://127.0.0.1:5060]
  identity: sip:mcptt@ims.example.org  # the public service identity, to which handsets send their requests
  # To run behind an IMS core, which then authenticates the handsets:
  # core:
  #   route: sip:127.0.0.1:5070;lr     # the next hop for requests to users
  #   trusted: [127.0.0.1]             # addresses or CIDR blocks whose P-Asserted-Identity is trusted

media:
  address: 127.0.0.1
  ports: 20000-29999                   # each call uses six ports
  codecs: [AMR-WB, EVS, PCMU, PCMA]    # codecs that may be offered to the callee; the relay never transcodes

admin:
  listen: 127.0.0.1:8080               # the console, /health, /ready, /metrics and /api

calls:
  ring-timeout: 30s
  max-per-user: 1
  no-setting: manual                   # or reject; applies if neither the caller nor the callee gives an answer mode
  first-turn: caller                   # who gets the floor when a manual call is answered: caller or callee
  forwarding: client                   # who places a forwarded call: client (the caller's) or server
