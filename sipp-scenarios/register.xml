<?xml version="1.0" encoding="UTF-8"?>
<!-- The IMS core sends a third-party REGISTER for each line of an injection file (TS 24.379 7.3.2). -->
<scenario name="register">
  <send retrans="500"><![CDATA[
    REGISTER sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:scscf.ims.example.org>;tag=[pid]-[call_number]
    To: <sip:[field0]@ims.example.org>
    Call-ID: [call_id]
    CSeq: 1 REGISTER
    Contact: <sip:[local_ip]:[local_port];transport=[transport]>
    Expires: 3600
    Content-Type: message/sip
    Content-Length: [len]

    REGISTER sip:ims.example.org SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=z9hG4bK-handset-1
    From: <sip:[field0]@ims.example.org>;tag=handset
    To: <sip:[field0]@ims.example.org>
    Call-ID: handset-[field0]
    CSeq: 1 REGISTER
    Contact: <sip:[field0]@[local_ip]:[local_port]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Expires: 3600
    Content-Type: application/vnd.3gpp.mcptt-info+xml
    Content-Length: 213

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <mcptt-client-id type="Normal"><mcpttString>urn:uuid:00000000-0000-4000-8000-[field1]</mcpttString></mcptt-client-id>
    </mcptt-Params></mcpttinfo>
  ]]></send>

  <recv response="200">
    <action>
      <ereg search_in="hdr" header="CSeq:" start_line="true" regexp="^ *1 REGISTER$" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Expires:" start_line="true" regexp="^ *3600$" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="To:" start_line="true" regexp=";tag=." check_it="true" assign_to="ok"/>
    </action>
  </recv>
</scenario>
