<?xml version="1.0" encoding="UTF-8"?>
<!-- A call with forced automatic answer arrives as a new INVITE that replaces the pre-established session. Key: replaces. -->
<scenario name="session-replaced">
  <recv request="INVITE">
    <action>
      <ereg search_in="msg" regexp="^INVITE sip:bob@ims\.example\.org " check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-request-uri type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:bob@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-calling-user-id type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:alice@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;session-type&gt;private&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="m=audio [1-9][0-9]* RTP/AVP 96[[:cntrl:]]" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Priv-Answer-Mode:" start_line="true" regexp="^ *Auto$" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Replaces:" start_line="true" regexp="[^ ].*" check_it="true" assign_to="value"/>
      <assignstr assign_to="pair" value="[$value] is [replaces]"/>
      <ereg search_in="var" variable="pair" regexp="^(.*) is \1$" check_it="true" assign_to="ok"/>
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
</scenario>
