<?xml version="1.0" encoding="UTF-8"?>
<!-- The server rejects the call. Keys: caller, callee, mode, codec, and refusal (the expected STATUS/MCPTT-WARNING). -->
<scenario name="caller-refused">
  <send retrans="500"><![CDATA[
    INVITE sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:[caller]@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:mcptt@ims.example.org>
    Call-ID: [call_id]
    CSeq: 1 INVITE
    Record-Route: <sip:core@[local_ip]:[local_port];transport=[transport];lr>
    Contact: <sip:[caller]@[local_ip]:[local_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Accept-Contact: *;+g.3gpp.mcptt;require;explicit
    Accept-Contact: *;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt";require;explicit
    P-Asserted-Identity: <sip:[caller]@ims.example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    [mode]
    Supported: timer
    Session-Expires: 1800
    Content-Type: multipart/mixed;boundary=part
    Content-Length: [len]

    --part
    Content-Type: application/sdp

    v=0
    o=- 1 1 IN IP[media_ip_type] [media_ip]
    s=-
    c=IN IP[media_ip_type] [media_ip]
    t=0 0
    m=audio [media_port] RTP/AVP 96
    i=speech
    a=rtpmap:96 [codec]/16000/1
    a=fmtp:96 mode-change-capability=2
    a=ptime:20
    m=application [floor_port] udp MCPTT
    a=fmtp:MCPTT mc_queueing;mc_priority=5;mc_granted;mc_implicit_request
    --part
    Content-Type: application/resource-lists+xml
    Content-Disposition: recipient-list

    <resource-lists xmlns="urn:ietf:params:xml:ns:resource-lists">
    <list><entry uri="[callee]"/></list></resource-lists>
    --part
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <session-type>private</session-type>
    </mcptt-Params></mcpttinfo>
    --part--
  ]]></send>

  <recv response="100" optional="true"/>
  <recv response="403" optional="true" next="refused">
    <action>
      <ereg search_in="msg" regexp="^SIP/2.0 ([0-9]+)" assign_to="ok,status"/>
      <ereg search_in="hdr" header="Warning:" start_line="true" regexp="^ *399 [^ ]+ &quot;([0-9]{3} [^&quot;]+)&quot;$" assign_to="ok,warning"/>
      <assignstr assign_to="pair" value="[$status]/[$warning] is [refusal]"/>
      <ereg search_in="var" variable="pair" regexp="^(.*) is \1$" check_it="true" assign_to="ok"/>
      <ereg search_in="msg" regexp="m=audio" check_it_inverse="true" assign_to="ok"/>
    </action>
  </recv>

  <recv response="404" optional="true" next="refused">
    <action>
      <ereg search_in="msg" regexp="^SIP/2.0 ([0-9]+)" assign_to="ok,status"/>
      <ereg search_in="hdr" header="Warning:" start_line="true" regexp="^ *399 [^ ]+ &quot;([0-9]{3} [^&quot;]+)&quot;$" assign_to="ok,warning"/>
      <assignstr assign_to="pair" value="[$status]/[$warning] is [refusal]"/>
      <ereg search_in="var" variable="pair" regexp="^(.*) is \1$" check_it="true" assign_to="ok"/>
      <ereg search_in="msg" regexp="m=audio" check_it_inverse="true" assign_to="ok"/>
    </action>
  </recv>

  <recv response="488">
    <action>
      <ereg search_in="msg" regexp="^SIP/2.0 ([0-9]+)" assign_to="ok,status"/>
      <ereg search_in="hdr" header="Warning:" start_line="true" regexp="^ *399 [^ ]+ &quot;([0-9]{3} [^&quot;]+)&quot;$" assign_to="ok,warning"/>
      <assignstr assign_to="pair" value="[$status]/[$warning] is [refusal]"/>
      <ereg search_in="var" variable="pair" regexp="^(.*) is \1$" check_it="true" assign_to="ok"/>
      <ereg search_in="msg" regexp="m=audio" check_it_inverse="true" assign_to="ok"/>
    </action>
  </recv>

  <label id="refused"/>
  <send><![CDATA[
    ACK sip:mcptt@ims.example.org SIP/2.0
    [last_Via:]
    Max-Forwards: 69
    [last_From:]
    [last_To:]
    Call-ID: [call_id]
    CSeq: 1 ACK
    Content-Length: 0
  ]]></send>
</scenario>
