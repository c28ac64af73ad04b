<?xml version="1.0" encoding="UTF-8"?>
<!-- The caller cancels while the callee rings. Keys: caller, callee, mode. -->
<scenario name="caller-cancelled">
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
    a=rtpmap:96 AMR-WB/16000/1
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
  <recv response="180">
    <action>
      <ereg search_in="hdr" header="To:" start_line="true" regexp=";tag=." check_it="true" assign_to="ok"/>
      <ereg search_in="msg" regexp="m=audio" check_it_inverse="true" assign_to="ok"/>
    </action>
  </recv>

  <send retrans="500"><![CDATA[
    CANCEL sip:mcptt@ims.example.org SIP/2.0
    [last_Via:]
    Max-Forwards: 69
    From: <sip:[caller]@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:mcptt@ims.example.org>
    Call-ID: [call_id]
    CSeq: 1 CANCEL
    Content-Length: 0
  ]]></send>

  <recv response="200">
    <action>
      <ereg search_in="hdr" header="CSeq:" start_line="true" regexp="^ *1 CANCEL$" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <recv response="487">
    <action>
      <ereg search_in="hdr" header="CSeq:" start_line="true" regexp="^ *1 INVITE$" check_it="true" assign_to="ok"/>
    </action>
  </recv>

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
