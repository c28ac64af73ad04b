# Roles and alias settings are in YAML, because the spreadsheet has only one row for each user.
roles:
  responder: [private-call, private-call-participation, automatic-commencement, manual-commencement]
aliases:
  - id: sip:patrol@fa.example.org
    max-holders: 2
