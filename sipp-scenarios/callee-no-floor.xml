<?xml version="1.0" encoding="UTF-8"?>
<!-- The callee answers a call without floor control. Keys: caller, callee, mode. -->
<scenario name="callee-no-floor">
  <recv request="INVITE">
    <action>
      <ereg search_in="msg" regexp="^INVITE ([^ ]+) " check_it="true" assign_to="ok,uri"/>
      <assignstr assign_to="pair" value="[$uri] is sip:[callee]@ims.example.org"/>
      <ereg search_in="var" variable="pair" regexp="^(.*) is \1$" check_it="true" assign_to="ok"/>
      <ereg search_in="msg" regexp="(Priv-)?Answer-Mode: [^[:cntrl:]]+" check_it="true" assign_to="mode"/>
      <assignstr assign_to="pair" value="[$mode] is [mode]"/>
      <ereg search_in="var" variable="pair" regexp="^(.*) is \1$" check_it="true" assign_to="ok"/>
      <ereg search_in="msg" regexp="Answer-Mode:.*Answer-Mode:" check_it_inverse="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-calling-user-id type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;([^&lt;]+)&lt;/mcpttURI&gt;" check_it="true" assign_to="ok,caller"/>
      <assignstr assign_to="pair" value="[$caller] is [caller]"/>
      <ereg search_in="var" variable="pair" regexp="^(.*) is \1$" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-request-uri type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;([^&lt;]+)&lt;/mcpttURI&gt;" check_it="true" assign_to="ok,callee"/>
      <assignstr assign_to="pair" value="[$callee] is sip:[callee]@mcptt.example.org"/>
      <ereg search_in="var" variable="pair" regexp="^(.*) is \1$" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Contact:" start_line="true" regexp=";isfocus" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Contact:" start_line="true" regexp=";\+g\.3gpp\.mcptt(;|$)" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Contact:" start_line="true" regexp=";\+g\.3gpp\.icsi-ref=&quot;urn%3Aurn-7%3A3gpp-service\.ims\.icsi\.mcptt&quot;" check_it="true" assign_to="ok"/>
      <ereg search_in="msg" regexp="Accept-Contact: \*;\+g\.3gpp\.mcptt;require;explicit" check_it="true" assign_to="ok"/>
      <ereg search_in="msg" regexp="Accept-Contact: \*;\+g\.3gpp\.icsi-ref=&quot;[^&quot;]*mcptt&quot;;require;explicit" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="P-Asserted-Service:" start_line="true" regexp="^ *urn:urn-7:3gpp-service.ims.icsi.mcptt$" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="P-Asserted-Identity:" start_line="true" regexp="&lt;sip:mcptt@ims.example.org&gt;" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Supported:" start_line="true" regexp="timer" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Content-Type:" start_line="true" regexp="^ *multipart/mixed;boundary=[^&quot;]+$" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="^[[:cntrl:]]*--[^[:cntrl:]]+[[:cntrl:]]+Content-Type: application/sdp" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="m=audio [1-9][0-9]* RTP/AVP 96[[:cntrl:]]" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="a=rtpmap:96 AMR-WB/16000" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="a=fmtp:96 mode-change-capability=2" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="xmlns=&quot;urn:3gpp:ns:mcpttInfo:1.0&quot;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;session-type&gt;private&lt;/session-type&gt;" check_it="true" assign_to="ok"/>
      <ereg search_in="msg" regexp="resource-lists" check_it_inverse="true" assign_to="ok"/>
      <ereg search_in="msg" regexp="m=application" check_it_inverse="true" assign_to="ok"/>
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
    Contact: <sip:[callee]@[local_ip]:[local_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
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
