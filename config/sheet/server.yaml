# An example with its users in a spreadsheet. docs/users.md lists the headings.
domain: mcptt.example.org
users: [users.csv, roles.yaml]
sip:
  listen: [udp://127.0.0.1:5060, tcp://127.0.0.1:5060]
  identity: sip:mcptt@ims.example.org
