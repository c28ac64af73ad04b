# Example settings for simulated handsets. A `mcptt client` flag of the same name overrides each key. See docs/client.md.
server: udp://127.0.0.1:5060           # the registrar and outbound proxy: our server or an IMS core; also tcp://, tls://
domain: mcptt.example.org              # `--user alice` and `call bob` use this domain for the MCPTT ID
ims-domain: ims.example.org            # the domain of public user identities
alias-domain: fa.example.org           # the domain of functional aliases, as in `alias:medic1`
password: lab-only                     # or password-file
answer: manual                         # or automatic

# service-identity: sip:mcptt@ims.example.org   # the public service identity; by default sip:mcptt@IMS-DOMAIN
# token-file: alice.token              # an access token; paths are relative to this file
# authorities: ca.pem                  # the CA certificates for tls://; by default Java's trust store
# address: 127.0.0.1                   # by default the local address that routes to the server
# queueing: true                       # queue a request while the floor is taken, instead of being denied
# pre-established: true                # keep a pre-established session, and make calls over it
# location: 52.3791,4.9003             # the latitude and longitude sent in an emergency alert
# contacts: [bob, carol]               # names for Tab completion
# profile:                             # enables off-network mode, which is offered if the server is unreachable
#   allow: [private-call, private-call-participation, automatic-commencement, manual-commencement]
