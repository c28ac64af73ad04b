# /usr/share/doc/mcptt/docs/users.md lists every key. After a change: systemctl reload mcptt.
roles:
  responder: [private-call, private-call-participation, automatic-commencement, manual-commencement]

users:
  # - id: sip:alice@mcptt.example.org
  #   public-identities: [sip:alice@ims.example.org]
  #   role: responder
  #   password: {file: secrets/alice}  # or password-hash; neither is needed behind a core
