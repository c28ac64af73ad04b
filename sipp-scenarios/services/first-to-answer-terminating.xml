<?xml version="1.0" encoding="UTF-8"?>
<!-- Three Call-IDs arrive, and all ring. Ivan answers, Bob's INVITE is cancelled, and Judy's 200 crosses her CANCEL. -->
<scenario name="first-to-answer-terminating">
  <recv request="INVITE">
    <action>
      <ereg search_in="msg" regexp="^INVITE sip:(bob|ivan|judy)@ims\.example\.org " check_it="true" assign_to="ok,user"/>
      <ereg search_in="body" regexp="&lt;mcptt-request-uri type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;([^&lt;]*)&lt;" check_it="true" assign_to="ok,value"/>
      <assignstr assign_to="pair" value="[$value] is sip:[$user]@mcptt.example.org"/>
      <ereg search_in="var" variable="pair" regexp="^(.*) is \1$" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-calling-user-id type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:alice@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;session-type&gt;first-to-answer&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Priv-Answer-Mode:" start_line="true" regexp="^ *Manual$" check_it="true" assign_to="ok"/>
      <ereg search_in="msg" regexp="Answer-Mode: Auto" check_it_inverse="true" assign_to="ok"/>
      <ereg search_in="msg" regexp="resource-lists" check_it_inverse="true" assign_to="ok"/>
      <ereg search_in="body" regexp="m=audio [1-9][0-9]* RTP/AVP 96[[:cntrl:]]" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="CSeq:" start_line="true" regexp="[0-9]+" check_it="true" assign_to="cseq"/>
      <ereg search_in="var" variable="user" regexp="^ivan$" assign_to="wins"/>
      <ereg search_in="var" variable="user" regexp="^judy$" assign_to="crosses"/>
    </action>
  </recv>

  <send test="wins" next="wins"><![CDATA[
    SIP/2.0 180 Ringing
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]-[call_number]
    [last_Call-ID:]
    [last_CSeq:]
    Record-Route: <sip:core@[local_ip]:[local_port];transport=[transport];lr>
    Contact: <sip:[$user]@[local_ip]:[local_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Content-Length: 0
  ]]></send>

  <recv request="CANCEL"/>

  <send test="crosses" next="crosses"><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]-[call_number]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>

  <send><![CDATA[
    SIP/2.0 487 Request Terminated
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]-[call_number]
    [last_Call-ID:]
    CSeq: [$cseq] INVITE
    Content-Length: 0
  ]]></send>

  <recv request="ACK" next="end"/>

  <label id="crosses"/>
  <send retrans="500"><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]-[call_number]
    [last_Call-ID:]
    CSeq: [$cseq] INVITE
    Record-Route: <sip:core@[local_ip]:[local_port];transport=[transport];lr>
    Contact: <sip:judy@[local_ip]:[local_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Content-Type: application/sdp
    Content-Length: [len]

    v=0
    o=- 1 1 IN IP4 [local_ip]
    s=-
    c=IN IP4 [local_ip]
    t=0 0
    m=audio [callee_audio] RTP/AVP 96
    a=rtpmap:96 AMR-WB/16000/1
    m=application [callee_floor] udp MCPTT
  ]]></send>

  <recv request="ACK"/>
  <recv request="BYE">
    <action>
      <ereg search_in="body" regexp="&lt;release-reason&gt;not selected for call&lt;" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <send next="end"><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>

  <label id="wins"/>
  <send retrans="500"><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]-[call_number]
    [last_Call-ID:]
    [last_CSeq:]
    Record-Route: <sip:core@[local_ip]:[local_port];transport=[transport];lr>
    Contact: <sip:ivan@[local_ip]:[local_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Content-Type: application/sdp
    Content-Length: [len]

    v=0
    o=- 1 1 IN IP4 [local_ip]
    s=-
    c=IN IP4 [local_ip]
    t=0 0
    m=audio [callee_audio] RTP/AVP 96
    a=rtpmap:96 AMR-WB/16000/1
    m=application [callee_floor] udp MCPTT
  ]]></send>

  <recv request="ACK"/>
  <recv request="BYE">
    <action>
      <ereg search_in="msg" regexp="release-reason" check_it_inverse="true" assign_to="ok"/>
    </action>
  </recv>

  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>

  <label id="end"/>
</scenario>
