<?xml version="1.0" encoding="UTF-8"?>
<!-- The caller places an automatic call with an implicit floor request, through a B2BUA or a proxy, and logs the outcome. -->
<scenario name="bench-caller">
  <nop><action><gettimeofday assign_to="s,us"/></action></nop>
  <send retrans="500"><![CDATA[
    INVITE sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=z9hG4bK-[pid]-[call_number]-1
    Max-Forwards: 69
    From: <sip:caller[field0]@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:mcptt@ims.example.org>
    Call-ID: [call_id]
    CSeq: 1 INVITE
    Contact: <sip:caller[field0]@[local_ip]:[local_port]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Accept-Contact: *;+g.3gpp.mcptt;require;explicit
    Accept-Contact: *;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt";require;explicit
    P-Asserted-Identity: <sip:caller[field0]@ims.example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Answer-Mode: Auto
    Supported: timer
    Session-Expires: 1800
    Content-Type: multipart/mixed;boundary=part
    Content-Length: [len]

    --part
    Content-Type: application/sdp

    v=0
    o=- 1 1 IN IP4 [local_ip]
    s=-
    c=IN IP4 [local_ip]
    t=0 0
    m=audio [speech_port] RTP/AVP 96
    i=speech
    a=rtpmap:96 AMR-WB/16000/1
    a=fmtp:96 mode-change-capability=2
    a=ptime:20
    m=application [floor_port] udp MCPTT
    a=fmtp:MCPTT mc_queueing;mc_priority=5;mc_implicit_request

    --part
    Content-Type: application/resource-lists+xml
    Content-Disposition: recipient-list

    <?xml version="1.0" encoding="UTF-8"?>
    <resource-lists xmlns="urn:ietf:params:xml:ns:resource-lists">
    <list><entry uri="sip:callee[field0]@mcptt.example.org"/></list></resource-lists>
    --part
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <?xml version="1.0" encoding="UTF-8"?>
    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <session-type>private</session-type>
    <emergency-ind type="Normal"><mcpttBoolean>[emergency]</mcpttBoolean></emergency-ind>
    </mcptt-Params></mcpttinfo>
    --part--
  ]]></send>

  <recv response="100" optional="true"/>
  <recv response="503" optional="true" next="refused"/>
  <recv response="200" rrs="true">
    <action>
      <gettimeofday assign_to="s2,us2"/>
      <ereg search_in="body" regexp="m=audio ([1-9][0-9]*)" check_it="true" assign_to="ok,speech"/>
      <ereg search_in="body" regexp="m=application ([1-9][0-9]*)" check_it="true" assign_to="ok,floor"/>
      <log message="answered [$s] [$us] [$s2] [$us2] [$speech] [$floor]"/>
    </action>
  </recv>

  <send><![CDATA[
    ACK [next_url] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=z9hG4bK-[pid]-[call_number]-2
    Max-Forwards: 69
    [routes]
    From: <sip:caller[field0]@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:mcptt@ims.example.org>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 1 ACK
    Content-Length: 0
  ]]></send>

  <pause/>

  <send retrans="500"><![CDATA[
    BYE [next_url] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=z9hG4bK-[pid]-[call_number]-3
    Max-Forwards: 69
    [routes]
    From: <sip:caller[field0]@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:mcptt@ims.example.org>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 2 BYE
    Content-Length: 0
  ]]></send>

  <recv response="200" next="end"><action><log message="completed [$s] [$us]"/></action></recv>

  <label id="refused"/>
  <send><![CDATA[
    ACK sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=z9hG4bK-[pid]-[call_number]-1
    Max-Forwards: 69
    From: <sip:caller[field0]@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:mcptt@ims.example.org>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 1 ACK
    Content-Length: 0
  ]]>
    <action><log message="refused [$s] [$us]"/></action>
  </send>

  <label id="end"/>
  <nop/>
</scenario>
