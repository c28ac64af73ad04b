<?xml version="1.0" encoding="UTF-8"?>
<!-- Caller N places an automatic call with floor control to callee N. SIPp's -d option sets how long each call lasts. -->
<scenario name="load-caller">
  <send retrans="500"><![CDATA[
    INVITE sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:caller[field0]@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:mcptt@ims.example.org>
    Call-ID: [call_id]
    CSeq: 1 INVITE
    Record-Route: <sip:core@[local_ip]:[local_port];transport=[transport];lr>
    Contact: <sip:caller[field0]@[local_ip]:[local_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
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
    o=- 1 1 IN IP[media_ip_type] [media_ip]
    s=-
    c=IN IP[media_ip_type] [media_ip]
    t=0 0
    m=audio [media_port] RTP/AVP 96
    i=speech
    a=rtpmap:96 AMR-WB/16000/1
    a=fmtp:96 mode-change-capability=2
    a=ptime:20
    m=application [floor_port] udp MCPTT
    a=fmtp:MCPTT mc_queueing;mc_priority=5;mc_granted;mc_implicit_request
    --part
    Content-Type: application/resource-lists+xml
    Content-Disposition: recipient-list

    <resource-lists xmlns="urn:ietf:params:xml:ns:resource-lists">
    <list><entry uri="sip:callee[field0]@mcptt.example.org"/></list></resource-lists>
    --part
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <session-type>private</session-type>
    </mcptt-Params></mcpttinfo>
    --part--
  ]]></send>

  <recv response="100" optional="true"/>
  <recv response="183" optional="true"/>
  <recv response="200" rrs="true" rtd="true">
    <action>
      <ereg search_in="hdr" header="Contact:" start_line="true" regexp=";isfocus" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="m=audio [1-9][0-9]* RTP/AVP 96[[:cntrl:]]" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="m=application [1-9][0-9]* udp MCPTT" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="a=fmtp:MCPTT [^[:cntrl:]]*mc_implicit_request" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <send><![CDATA[
    ACK [next_url] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:caller[field0]@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:mcptt@ims.example.org>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 1 ACK
    Content-Length: 0
  ]]></send>

  <pause/>

  <send retrans="500"><![CDATA[
    BYE [next_url] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:caller[field0]@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:mcptt@ims.example.org>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 2 BYE
    Content-Length: 0
  ]]></send>

  <recv response="200">
    <action>
      <ereg search_in="hdr" header="CSeq:" start_line="true" regexp="^ *2 BYE$" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <ResponseTimeRepartition value="5, 10, 20, 50, 100, 200, 500, 1000"/>
</scenario>
