<?xml version="1.0" encoding="UTF-8"?>
<!-- Alice places a first-to-answer call to all holders of the alias medic1, which needs no 300. Bob is the only holder. -->
<scenario name="alias-first-to-answer-originating">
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
    <entry uri="sip:medic1@fa.example.org"/>
    </list></resource-lists>
    --part
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <session-type>first-to-answer</session-type>
    <anyExt>
    <call-to-functional-alias-ind>true</call-to-functional-alias-ind>
    </anyExt>
    </mcptt-Params></mcpttinfo>
    --part--
  ]]></send>

  <recv response="100" optional="true"/>
  <recv response="183"/>
  <recv response="200">
    <action>
      <ereg search_in="body" regexp="&lt;mcptt-called-party-id type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:bob@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="m=audio [1-9][0-9]* RTP/AVP 96[[:cntrl:]]" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Contact:" start_line="true" regexp=";isfocus" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Contact:" start_line="true" regexp="&lt;([^&gt;]+)&gt;" check_it="true" assign_to="ok,target"/>
      <ereg search_in="hdr" header="To:" start_line="true" regexp="&lt;.*" check_it="true" assign_to="to"/>
    </action>
  </recv>

  <send><![CDATA[
    ACK [$target] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:alice@ims.example.org>;tag=[pid]-[call_number]
    To: [$to]
    Call-ID: [call_id]
    CSeq: 1 ACK
    Content-Length: 0
  ]]></send>

  <send retrans="500"><![CDATA[
    BYE [$target] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:alice@ims.example.org>;tag=[pid]-[call_number]
    To: [$to]
    Call-ID: [call_id]
    CSeq: 2 BYE
    Content-Length: 0
  ]]></send>

  <recv response="200">
    <action>
      <ereg search_in="hdr" header="CSeq:" start_line="true" regexp="^ *2 BYE$" check_it="true" assign_to="ok"/>
    </action>
  </recv>
</scenario>
