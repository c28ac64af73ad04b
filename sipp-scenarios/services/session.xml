<?xml version="1.0" encoding="UTF-8"?>
<!-- Bob sets up a pre-established session (TS 24.379 8.2) and logs its dialog. Keys: session_audio, session_floor. -->
<scenario name="session">
  <send retrans="500"><![CDATA[
    INVITE sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:bob@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:mcptt@ims.example.org>
    Call-ID: [call_id]
    CSeq: 1 INVITE
    P-Asserted-Identity: <sip:bob@ims.example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Record-Route: <sip:core@[local_ip]:[core_port];transport=[transport];lr>
    Contact: <sip:bob@[local_ip]:[core_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Accept-Contact: *;+g.3gpp.mcptt;require;explicit
    Accept-Contact: *;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt";require;explicit
    Supported: timer
    Session-Expires: 1800
    Content-Type: application/sdp
    Content-Length: [len]

    v=0
    o=- 1 1 IN IP4 [local_ip]
    s=-
    c=IN IP4 [local_ip]
    t=0 0
    a=ice-ufrag:sipp
    a=ice-pwd:0123456789abcdefghijkl
    m=audio [session_audio] RTP/AVP 96 0
    a=rtpmap:96 AMR-WB/16000/1
    a=candidate:1 1 UDP 2130706431 [local_ip] [session_audio] typ host
    m=application [session_floor] udp MCPTT
    a=candidate:1 1 UDP 2130706431 [local_ip] [session_floor] typ host
  ]]></send>

  <recv response="100" optional="true"/>
  <recv response="200">
    <action>
      <ereg search_in="msg" regexp="Supported:[^[:cntrl:]]*norefersub" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Require:" start_line="true" regexp="timer" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="m=audio [1-9][0-9]* RTP/AVP 96[[:cntrl:]]" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="a=ice-lite" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="a=ice-ufrag:.*a=ice-pwd:|a=ice-pwd:.*a=ice-ufrag:" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="m=audio .*a=candidate:.*m=application [1-9][0-9]* udp MCPTT.*a=candidate:" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Contact:" start_line="true" regexp="&lt;([^&gt;]+)&gt;" check_it="true" assign_to="ok,target"/>
      <ereg search_in="hdr" header="To:" start_line="true" regexp="&lt;.*" check_it="true" assign_to="to"/>
      <ereg search_in="hdr" header="To:" start_line="true" regexp=";tag=([^;]+)" check_it="true" assign_to="ok,server_tag"/>
      <log message="id=[call_id]"/>
      <log message="target=[$target]"/>
      <log message="from=&lt;sip:bob@ims.example.org&gt;;tag=[pid]-[call_number]"/>
      <log message="to=[$to]"/>
      <log message="target_dialog=[call_id];local-tag=[$server_tag];remote-tag=[pid]-[call_number]"/>
      <log message="replaces=[call_id];to-tag=[pid]-[call_number];from-tag=[$server_tag]"/>
    </action>
  </recv>

  <send><![CDATA[
    ACK [$target] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:bob@ims.example.org>;tag=[pid]-[call_number]
    To: [$to]
    Call-ID: [call_id]
    CSeq: 1 ACK
    Content-Length: 0
  ]]></send>
</scenario>
