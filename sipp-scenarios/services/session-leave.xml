<?xml version="1.0" encoding="UTF-8"?>
<!-- Bob leaves a call and keeps his pre-established session. Keys: session, target_dialog, and call (the session identity
     from the Connect). -->
<scenario name="session-leave">
  <send retrans="500"><![CDATA[
    REFER [session] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:bob@ims.example.org>;tag=[pid]-[call_number]
    To: <[session]>
    Call-ID: [call_id]
    CSeq: 1 REFER
    P-Asserted-Identity: <sip:bob@ims.example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Contact: <sip:bob@[local_ip]:[core_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Target-Dialog: [target_dialog]
    Refer-Sub: false
    Supported: norefersub
    Refer-To: <[call];method=BYE>
    Content-Length: 0
  ]]></send>

  <recv response="200">
    <action>
      <ereg search_in="hdr" header="CSeq:" start_line="true" regexp="^ *1 REFER$" check_it="true" assign_to="ok"/>
    </action>
  </recv>
  <Reference variables="ok"/>
</scenario>
