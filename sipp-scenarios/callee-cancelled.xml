<?xml version="1.0" encoding="UTF-8"?>
<!-- The callee rings until the call is cancelled. Keys: caller, callee, mode. -->
<scenario name="callee-cancelled">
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
      <ereg search_in="body" regexp="m=application [1-9][0-9]* udp MCPTT" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="CSeq:" start_line="true" regexp="[0-9]+" check_it="true" assign_to="cseq"/>
    </action>
  </recv>

  <send><![CDATA[
    SIP/2.0 180 Ringing
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]-[call_number]
    [last_Call-ID:]
    [last_CSeq:]
    Record-Route: <sip:core@[local_ip]:[local_port];transport=[transport];lr>
    Contact: <sip:[callee]@[local_ip]:[local_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Content-Length: 0
  ]]></send>

  <recv request="CANCEL">
    <action>
      <ereg search_in="hdr" header="CSeq:" start_line="true" regexp="[0-9]+" check_it="true" assign_to="cancelled"/>
      <assignstr assign_to="pair" value="[$cancelled] is [$cseq]"/>
      <ereg search_in="var" variable="pair" regexp="^(.*) is \1$" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <send><![CDATA[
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

  <recv request="ACK"/>
</scenario>
