# Off-network handsets, which call each other on loopback without a server. See docs/off-network.md.
#   ./mcptt client --config config/client-off-network.yaml --user alice --address 127.0.0.2
#   ./mcptt client --config config/client-off-network.yaml --user bob --address 127.0.0.3
off-network: true
neighbours: [127.0.0.2, 127.0.0.3, 127.0.0.4]   # where discovery messages are sent: addresses or a multicast group
announce: 5s                                    # the interval between discovery announcements, or off
# peer: [carol=127.0.0.9]                       # users at fixed addresses, who need no discovery

profile:                                        # without a profile, everything is allowed
  allow:
    - private-call
    - private-call-participation
    - automatic-commencement
    - manual-commencement
    - emergency-private-call
    - cancel-private-emergency-call
  groups: [fire]                                # clients discover each other if they share a group
  floor-priority: 5
  max-duration: 5m
  # address: 127.0.0.2
  # may-call: [bob]
  # may-be-called-by: [bob]
