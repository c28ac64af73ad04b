<?xml version="1.0" encoding="UTF-8"?>
<!-- Alice calls Bob, Ivan and Judy at once (TS 24.379 11.1.1), and Ivan answers first. -->
<scenario name="first-to-answer-originating">
  <!-- Ivan is not authorised to make a first-to-answer call. -->
  <send retrans="500"><![CDATA[
    INVITE sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:ivan@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:mcptt@ims.example.org>
    Call-ID: no-right///[call_id]
    CSeq: 1 INVITE
    P-Asserted-Identity: <sip:ivan@ims.example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Record-Route: <sip:core@[local_ip]:[core_port];transport=[transport];lr>
    Contact: <sip:ivan@[local_ip]:[core_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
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
    <entry uri="sip:judy@mcptt.example.org"/>
    </list></resource-lists>
    --part
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <session-type>first-to-answer</session-type>
    </mcptt-Params></mcpttinfo>
    --part--
  ]]></send>

  <recv response="100" optional="true"/>
  <recv response="403">
    <action>
      <ereg search_in="hdr" header="Warning:" start_line="true" regexp="^ *399 [^ ]+ &quot;156 user not authorised to originate a first-to-answer call&quot;$" check_it="true" assign_to="ok"/>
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

  <!-- Carol may call neither of her targets. -->
  <send retrans="500"><![CDATA[
    INVITE sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:carol@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:mcptt@ims.example.org>
    Call-ID: no-target///[call_id]
    CSeq: 1 INVITE
    P-Asserted-Identity: <sip:carol@ims.example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Record-Route: <sip:core@[local_ip]:[core_port];transport=[transport];lr>
    Contact: <sip:carol@[local_ip]:[core_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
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
    <entry uri="sip:ivan@mcptt.example.org"/>
    <entry uri="sip:judy@mcptt.example.org"/>
    </list></resource-lists>
    --part
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <session-type>first-to-answer</session-type>
    </mcptt-Params></mcpttinfo>
    --part--
  ]]></send>

  <recv response="100" optional="true"/>
  <recv response="403">
    <action>
      <ereg search_in="hdr" header="Warning:" start_line="true" regexp="^ *399 [^ ]+ &quot;153 user not authorised to call any of the users requested in the first-to-answer call&quot;$" check_it="true" assign_to="ok"/>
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
    <entry uri="sip:judy@mcptt.example.org"/>
    </list></resource-lists>
    --part
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <session-type>first-to-answer</session-type>
    </mcptt-Params></mcpttinfo>
    --part--
  ]]></send>

  <recv response="100" optional="true"/>
  <recv response="183">
    <action>
      <ereg search_in="msg" regexp="m=audio" check_it_inverse="true" assign_to="ok"/>
    </action>
  </recv>

  <recv response="200">
    <action>
      <ereg search_in="body" regexp="&lt;mcptt-called-party-id type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:ivan@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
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
