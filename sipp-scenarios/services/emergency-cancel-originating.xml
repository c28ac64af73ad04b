<?xml version="1.0" encoding="UTF-8"?>
<!-- Alice cancels the emergency and the alert in a dialog that an earlier step logged (TS 24.379 11.1.1.4.4). The call
     continues. -->
<scenario name="emergency-cancel-originating">
  <send retrans="500"><![CDATA[
    INVITE [target] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: [from]
    To: [to]
    Call-ID: [call_id]
    CSeq: 2 INVITE
    Contact: <sip:alice@[local_ip]:[core_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Content-Type: multipart/mixed;boundary=part
    Content-Length: [len]

    --part
    Content-Type: application/sdp

    v=0
    o=- 1 1 IN IP4 [local_ip]
    s=-
    c=IN IP4 [local_ip]
    t=0 0
    m=audio [caller_audio] RTP/AVP 96
    a=rtpmap:96 AMR-WB/16000/1
    m=application [caller_floor] udp MCPTT
    --part
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <emergency-ind type="Normal"><mcpttBoolean>false</mcpttBoolean></emergency-ind>
    <alert-ind type="Normal"><mcpttBoolean>false</mcpttBoolean></alert-ind>
    </mcptt-Params></mcpttinfo>
    --part--
  ]]></send>

  <recv response="100" optional="true"/>
  <recv response="200">
    <action>
      <ereg search_in="body" regexp="m=audio [1-9][0-9]* RTP/AVP 96[[:cntrl:]]" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <send><![CDATA[
    ACK [target] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: [from]
    To: [to]
    Call-ID: [call_id]
    CSeq: 2 ACK
    Content-Length: 0
  ]]></send>
  <Reference variables="ok"/>
</scenario>
