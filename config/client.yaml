# The lab's simulated handsets. Each key is also a flag of `mcptt client`, which overrides it: see docs/client.md.
server: udp://127.0.0.1:5060           # the registrar and outbound proxy: our server or an IMS core; also tcp://, tls://
domain: mcptt.example.org              # `--user alice` and `call bob` mean sip:NAME@ this
ims-domain: ims.example.org            # the public identity is sip:NAME@ this
alias-domain: fa.example.org           # `alias:medic1` means sip:medic1@ this
password: lab-only                     # or password-file
answer: manual                         # or automatic

# service-identity: sip:mcptt@ims.example.org   # the server's public identity; by default sip:mcptt@ the ims-domain
# token-file: alice.token              # an access token; paths are relative to this file
# authorities: ca.pem                  # for tls://; by default Java's own list
# address: 127.0.0.1                   # by default the local address that leads to the server
# queueing: true                       # wait for a busy floor instead of being denied
# pre-established: true                # keep a pre-established session, and make calls over it
# location: 52.3791,4.9003             # what an emergency alert reports
# contacts: [bob, carol]               # for Tab to complete
# profile:                             # for direct mode, which is then offered if the server cannot be reached
#   allow: [private-call, private-call-participation, automatic-commencement, manual-commencement]
