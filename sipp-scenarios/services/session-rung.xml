<?xml version="1.0" encoding="UTF-8"?>
<!-- A manual call arrives as a re-INVITE in the pre-established session. Keys: id, session_audio, session_floor. -->
<scenario name="session-rung">
  <recv request="INVITE">
    <action>
      <assignstr assign_to="pair" value="[call_id] is [id]"/>
      <ereg search_in="var" variable="pair" regexp="^(.*) is \1$" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="To:" start_line="true" regexp=";tag=." check_it="true" assign_to="ok"/>
      <ereg search_in="msg" regexp="Answer-Mode:" check_it_inverse="true" assign_to="ok"/>
      <ereg search_in="body" regexp="m=audio [1-9][0-9]* RTP/AVP 96[[:cntrl:]]" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-calling-user-id type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:alice@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;session-type&gt;private&lt;" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <send><![CDATA[
    SIP/2.0 180 Ringing
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Contact: <sip:bob@[local_ip]:[core_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Content-Length: 0
  ]]></send>

  <send retrans="500"><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Contact: <sip:bob@[local_ip]:[core_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Content-Type: application/sdp
    Content-Length: [len]

    v=0
    o=- 1 2 IN IP4 [local_ip]
    s=-
    c=IN IP4 [local_ip]
    t=0 0
    a=ice-ufrag:sipp
    a=ice-pwd:0123456789abcdefghijkl
    m=audio [session_audio] RTP/AVP 96
    a=rtpmap:96 AMR-WB/16000/1
    a=candidate:1 1 UDP 2130706431 [local_ip] [session_audio] typ host
    m=application [session_floor] udp MCPTT
    a=candidate:1 1 UDP 2130706431 [local_ip] [session_floor] typ host
  ]]></send>

  <recv request="ACK"/>
</scenario>
