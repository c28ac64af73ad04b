<?xml version="1.0" encoding="UTF-8"?>
<!-- Nobody answers Alice's first-to-answer call. The callees' rejections are not relayed to her. -->
<scenario name="first-to-answer-failed-originating">
  <send retrans="500"><![CDATA[
    INVITE sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:alice@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:mcptt@ims.example.org>
    Call-ID: [call_id]
    CSeq: 1 INVITE
    P-Asserted-Identity: <sip:alice@ims.example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Record-Route: <sip:core@[local_ip]:[core_port];transport=[transport];lr>
    Contact: <sip:alice@[local_ip]:[core_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Accept-Contact: *;+g.3gpp.mcptt;require;explicit
    Accept-Contact: *;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt";require;explicit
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
    Content-Type: application/resource-lists+xml
    Content-Disposition: recipient-list

    <resource-lists xmlns="urn:ietf:params:xml:ns:resource-lists"><list>
    <entry uri="sip:bob@mcptt.example.org"/>
    <entry uri="sip:ivan@mcptt.example.org"/>
    </list></resource-lists>
    --part
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <session-type>first-to-answer</session-type>
    </mcptt-Params></mcpttinfo>
    --part--
  ]]></send>

  <recv response="100" optional="true"/>
  <recv response="480">
    <action>
      <ereg search_in="msg" regexp="Warning: [^[:cntrl:]]*&quot;110 " check_it_inverse="true" assign_to="ok"/>
    </action>
  </recv>

  <send><![CDATA[
    ACK sip:mcptt@ims.example.org SIP/2.0
    [last_Via:]
    Max-Forwards: 69
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    CSeq: 1 ACK
    Content-Length: 0
  ]]></send>
  <Reference variables="ok"/>
</scenario>
