<?xml version="1.0" encoding="UTF-8"?>
<!-- Three Call-IDs arrive. The first is Bob's ordinary call. Ivan's BYE and the emergency call follow in either order, but
     the emergency call must come after Bob's BYE. -->
<scenario name="emergency-pre-emption-terminating">
  <Global variables="bob_released"/>
  <!-- The first Call-ID runs the first section, and the others run the second. -->
  <nop>
    <action>
      <assignstr assign_to="number" value="[call_number]"/>
      <ereg search_in="var" variable="number" regexp="^[^1]" assign_to="is2"/>
    </action>
  </nop>

  <nop test="is2" next="section2"/>

  <recv request="INVITE">
    <action>
      <ereg search_in="msg" regexp="^INVITE sip:bob@ims\.example\.org " check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-request-uri type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:bob@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-calling-user-id type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:ivan@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;session-type&gt;private&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="m=audio [1-9][0-9]* RTP/AVP 96[[:cntrl:]]" check_it="true" assign_to="ok"/>
      <ereg search_in="msg" regexp="emergency-ind" check_it_inverse="true" assign_to="ok"/>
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
    Contact: <sip:bob@[local_ip]:[local_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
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
      <ereg search_in="hdr" header="Reason:" start_line="true" regexp="^ *preemption *; *cause=1(;|$)" check_it="true" assign_to="ok"/>
      <ereg search_in="msg" regexp="^BYE" check_it="true" assign_to="bob_released"/>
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

  <label id="section2"/>
  <recv request="BYE" optional="true" next="released">
    <action>
      <ereg search_in="msg" regexp="^BYE sip:ivan@" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <recv request="INVITE">
    <action>
      <ereg search_in="msg" regexp="^INVITE sip:bob@ims\.example\.org " check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-request-uri type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:bob@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-calling-user-id type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:alice@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;session-type&gt;private&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="m=audio [1-9][0-9]* RTP/AVP 96[[:cntrl:]]" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Resource-Priority:" start_line="true" regexp="^ *mcpttp\.15$" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;emergency-ind type=&quot;Normal&quot;&gt;&lt;mcpttBoolean&gt;true&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="var" variable="bob_released" regexp="BYE" check_it="true" assign_to="ok"/>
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
    Contact: <sip:bob@[local_ip]:[local_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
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
  <recv request="BYE"/>
  <label id="released"/>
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
