# /usr/share/doc/mcptt/docs/configuration.md lists every key. After a change: mcptt check, then systemctl restart mcptt.
domain: mcptt.example.org              # the domain of this system's MCPTT IDs
users: users.yaml                      # or a CSV file, or a folder of user profiles
data: /var/lib/mcptt                   # the folder of the SQLite store

sip:
  listen: [udp://127.0.0.1:5060, tcp://127.0.0.1:5060]  # put an address here that the handsets or the core can reach
  identity: sip:mcptt@ims.example.org  # the public service identity
  # To run behind an IMS core, which then authenticates the handsets:
  # core:
  #   route: sip:192.0.2.10:5060;lr
  #   trusted: [192.0.2.10]

media:
  ports: 20000-29999                   # each call uses six ports

admin:
  listen: 127.0.0.1:8080               # the console, the API, /health, /ready and /metrics
  # token: {file: secrets/admin-token} # required unless the address is loopback
