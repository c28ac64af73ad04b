# Handsets with no server, on loopback. See docs/off-network.md.
#   ./mcptt client --config config/client-off-network.yaml --user alice --address 127.0.0.2
#   ./mcptt client --config config/client-off-network.yaml --user bob --address 127.0.0.3
off-network: true
neighbours: [127.0.0.2, 127.0.0.3, 127.0.0.4]   # whom discovery reaches; or a multicast group
announce: 5s                                    # or off
# peer: [carol=127.0.0.9]                       # users at fixed addresses, who need no discovery

profile:                                        # without one, everything is allowed
  allow:
    - private-call
    - private-call-participation
    - automatic-commencement
    - manual-commencement
    - emergency-private-call
    - cancel-private-emergency-call
  groups: [fire]                                # clients find each other if they share one
  floor-priority: 5
  max-duration: 5m
  # address: 127.0.0.2
  # may-call: [bob]
  # may-be-called-by: [bob]
