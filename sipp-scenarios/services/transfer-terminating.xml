<?xml version="1.0" encoding="UTF-8"?>
<!-- Bob receives Alice's call and then the transfer request. Ivan receives Bob's call, and Alice receives the outcome. -->
<scenario name="transfer-terminating">
  <!-- Each new Call-ID runs the next section of this scenario. -->
  <nop>
    <action>
      <assignstr assign_to="number" value="[call_number]"/>
      <ereg search_in="var" variable="number" regexp="^2$" assign_to="is2"/>
      <ereg search_in="var" variable="number" regexp="^3$" assign_to="is3"/>
      <ereg search_in="var" variable="number" regexp="^4$" assign_to="is4"/>
    </action>
  </nop>

  <nop test="is2" next="section2"/>
  <nop test="is3" next="section3"/>
  <nop test="is4" next="section4"/>

  <recv request="INVITE">
    <action>
      <ereg search_in="msg" regexp="^INVITE sip:bob@ims\.example\.org " check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-request-uri type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:bob@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-calling-user-id type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:alice@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;session-type&gt;private&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="m=audio [1-9][0-9]* RTP/AVP 96[[:cntrl:]]" check_it="true" assign_to="ok"/>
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
  <recv request="MESSAGE">
    <action>
      <ereg search_in="msg" regexp="^MESSAGE sip:bob@ims\.example\.org " check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-request-uri type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:bob@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-calling-user-id type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:alice@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="msg" regexp="resource-lists" check_it_inverse="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;request-type&gt;transfer-private-call-request&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-called-party-id type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:ivan@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <send next="end"><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]-[call_number]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>

  <label id="section3"/>
  <recv request="INVITE">
    <action>
      <ereg search_in="msg" regexp="^INVITE sip:ivan@ims\.example\.org " check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-request-uri type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:ivan@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-calling-user-id type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:bob@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;session-type&gt;private&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="m=audio [1-9][0-9]* RTP/AVP 96[[:cntrl:]]" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Answer-Mode:" start_line="true" regexp="^ *Manual$" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;call-transfer-ind&gt;true&lt;" check_it="true" assign_to="ok"/>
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
    Contact: <sip:ivan@[local_ip]:[local_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Content-Length: 0
  ]]></send>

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
  <recv request="BYE"/>

  <send next="end"><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>

  <label id="section4"/>
  <recv request="MESSAGE">
    <action>
      <ereg search_in="msg" regexp="^MESSAGE sip:alice@ims\.example\.org " check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-request-uri type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:alice@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-calling-user-id type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:bob@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="msg" regexp="resource-lists" check_it_inverse="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;response-type&gt;transfer-private-call-response&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;transfer-call-outcome&gt;success&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-called-party-id type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:ivan@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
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

  <label id="end"/>
</scenario>
