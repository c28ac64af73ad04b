# The lab, with its users in TS 24.484 user profiles. A profile holds no password, so a sheet adds the accounts.
domain: mcptt.example.org
users: [documents, accounts.csv]
sip:
  listen: [udp://127.0.0.1:5060, tcp://127.0.0.1:5060]
  identity: sip:mcptt@ims.example.org
