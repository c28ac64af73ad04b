<?xml version="1.0" encoding="UTF-8"?>
<!-- The callee answers every call of load-caller.xml, and checks that it comes from the right caller. -->
<scenario name="load-callee">
  <recv request="INVITE">
    <action>
      <ereg search_in="msg" regexp="^INVITE sip:callee([0-9]+)@ims.example.org " check_it="true" assign_to="ok,callee"/>
      <ereg search_in="body" regexp="&lt;mcptt-calling-user-id type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:caller([0-9]+)@" check_it="true" assign_to="ok,caller"/>
      <assignstr assign_to="pair" value="[$caller] is [$callee]"/>
      <ereg search_in="var" variable="pair" regexp="^(.*) is \1$" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Answer-Mode:" start_line="true" regexp="^ *Auto$" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="m=audio [1-9][0-9]* RTP/AVP 96[[:cntrl:]]" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="m=application [1-9][0-9]* udp MCPTT" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <send retrans="500"><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]-[call_number]
    [last_Call-ID:]
    [last_CSeq:]
    Record-Route: <sip:core@[local_ip]:[local_port];transport=[transport];lr>
    Contact: <sip:callee[$callee]@[local_ip]:[local_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Require: timer
    Session-Expires: 1800;refresher=uas
    Content-Type: application/sdp
    Content-Length: [len]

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
    a=fmtp:MCPTT mc_queueing;mc_priority=1
  ]]></send>

  <recv request="ACK">
    <action>
      <ereg search_in="hdr" header="Route:" start_line="true" regexp="^ *&lt;sip:core@[^&gt;]*;lr&gt;$" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <recv request="BYE">
    <action>
      <ereg search_in="hdr" header="Route:" start_line="true" regexp="^ *&lt;sip:core@[^&gt;]*;lr&gt;$" check_it="true" assign_to="ok"/>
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
</scenario>
