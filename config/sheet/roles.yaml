# What does not fit in a user's row: the roles, and the settings of an alias.
roles:
  responder: [private-call, private-call-participation, automatic-commencement, manual-commencement]
aliases:
  - id: sip:patrol@fa.example.org
    max-holders: 2
