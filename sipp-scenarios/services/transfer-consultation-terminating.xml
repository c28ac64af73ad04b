<?xml version="1.0" encoding="UTF-8"?>
<!-- Ivan gives the Replaces value for his dialog in his 200. That value and the dialog are logged. -->
<scenario name="transfer-consultation-terminating">
  <recv request="INVITE">
    <action>
      <ereg search_in="msg" regexp="^INVITE sip:ivan@ims\.example\.org " check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-request-uri type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:ivan@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-calling-user-id type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:alice@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;session-type&gt;private&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="m=audio [1-9][0-9]* RTP/AVP 96[[:cntrl:]]" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;transfer-announced-ind&gt;true&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="From:" start_line="true" regexp=";tag=([^;]+)" check_it="true" assign_to="ok,server_tag"/>
      <log message="replaces=[call_id];to-tag=[pid]-[call_number];from-tag=[$server_tag]"/>
      <ereg search_in="hdr" header="From:" start_line="true" regexp="&lt;.*" check_it="true" assign_to="from"/>
      <ereg search_in="hdr" header="To:" start_line="true" regexp="&lt;.*" check_it="true" assign_to="to"/>
      <ereg search_in="hdr" header="Contact:" start_line="true" regexp="&lt;([^&gt;]+)&gt;" check_it="true" assign_to="ok,target"/>
      <log message="id=[call_id]"/>
      <log message="target=[$target]"/>
      <log message="from=[$to];tag=[pid]-[call_number]"/>
      <log message="to=[$from]"/>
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
    Contact: <sip:ivan@[local_ip]:[local_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Content-Type: multipart/mixed;boundary=part
    Content-Length: [len]

    --part
    Content-Type: application/sdp

    v=0
    o=- 1 1 IN IP4 [local_ip]
    s=-
    c=IN IP4 [local_ip]
    t=0 0
    m=audio [callee_audio] RTP/AVP 96
    a=rtpmap:96 AMR-WB/16000/1
    m=application [callee_floor] udp MCPTT
    --part
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <anyExt>
    <replaces-header-value>[call_id];to-tag=[pid]-[call_number];from-tag=[$server_tag]</replaces-header-value>
    </anyExt>
    </mcptt-Params></mcpttinfo>
    --part--
  ]]></send>

  <recv request="ACK"/>
</scenario>
