# The lab: a server that is its own registrar, on loopback. docs/configuration.md lists every key.
domain: mcptt.example.org              # this system's MCPTT IDs
users: users.yaml                      # relative to this file

sip:
  listen: [udp://127.0.0.1:5060, tcp://127.0.0.1:5060]
  identity: sip:mcptt@ims.example.org  # the service's public identity, to which handsets send their requests
  # Behind an IMS core, which then does the authenticating:
  # core:
  #   route: sip:127.0.0.1:5070;lr     # requests to users leave through here
  #   trusted: [127.0.0.1]             # addresses or CIDR blocks whose asserted identities count

media:
  address: 127.0.0.1
  ports: 20000-29999                   # six for each call
  codecs: [AMR-WB, EVS, PCMU, PCMA]    # what may be offered onward; the relay never transcodes

admin:
  listen: 127.0.0.1:8080               # the console, /health, /ready, /metrics and /api

calls:
  ring-timeout: 30s
  max-per-user: 1
  no-setting: manual                   # when no mode is asked for and the callee has published none; or reject
  first-turn: caller                   # who has the floor when a manual call is answered; or callee
  forwarding: client                   # who places a forwarded call: the caller's client; or server
