# An example with its users in TS 24.484 user profiles. accounts.csv adds the public identities and passwords.
domain: mcptt.example.org
users: [documents, accounts.csv]
sip:
  listen: [udp://127.0.0.1:5060, tcp://127.0.0.1:5060]
  identity: sip:mcptt@ims.example.org
