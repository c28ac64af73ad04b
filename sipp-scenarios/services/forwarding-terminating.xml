<?xml version="1.0" encoding="UTF-8"?>
<!-- Alice receives the forwarding request. For forwarding on no answer, a second Call-ID rings the forwarder. Keys:
     forwarder, reason. -->
<scenario name="forwarding-terminating">
  <recv request="INVITE" optional="true" next="rings">
    <action>
      <ereg search_in="msg" regexp="^INVITE ([^ ]*) " check_it="true" assign_to="ok,value"/>
      <assignstr assign_to="pair" value="[$value] is sip:[forwarder]@ims.example.org"/>
      <ereg search_in="var" variable="pair" regexp="^(.*) is \1$" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-request-uri type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;([^&lt;]*)&lt;" check_it="true" assign_to="ok,value"/>
      <assignstr assign_to="pair" value="[$value] is sip:[forwarder]@mcptt.example.org"/>
      <ereg search_in="var" variable="pair" regexp="^(.*) is \1$" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-calling-user-id type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:alice@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;session-type&gt;private&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="m=audio [1-9][0-9]* RTP/AVP 96[[:cntrl:]]" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Answer-Mode:" start_line="true" regexp="^ *Manual$" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="CSeq:" start_line="true" regexp="[0-9]+" check_it="true" assign_to="cseq"/>
    </action>
  </recv>

  <recv request="MESSAGE">
    <action>
      <ereg search_in="msg" regexp="^MESSAGE sip:alice@ims\.example\.org " check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-request-uri type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:alice@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="msg" regexp="resource-lists" check_it_inverse="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;request-type&gt;forward-private-call-request&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;forwarding-reason&gt;([^&lt;]*)&lt;" check_it="true" assign_to="ok,value"/>
      <assignstr assign_to="pair" value="[$value] is [reason]"/>
      <ereg search_in="var" variable="pair" regexp="^(.*) is \1$" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;forwarded-by-mcptt-id&gt;([^&lt;]*)&lt;" check_it="true" assign_to="ok,value"/>
      <assignstr assign_to="pair" value="[$value] is sip:[forwarder]@mcptt.example.org"/>
      <ereg search_in="var" variable="pair" regexp="^(.*) is \1$" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;forwarding-target-orig-id&gt;sip:ivan@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;forwarding-target-id&gt;sip:ivan@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-called-party-id type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:ivan@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;forwarding-target-is-functional-alias&gt;false&lt;" check_it="true" assign_to="ok"/>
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

  <label id="rings"/>
  <send><![CDATA[
    SIP/2.0 180 Ringing
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]-[call_number]
    [last_Call-ID:]
    [last_CSeq:]
    Record-Route: <sip:core@[local_ip]:[local_port];transport=[transport];lr>
    Contact: <sip:[forwarder]@[local_ip]:[local_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Content-Length: 0
  ]]></send>

  <recv request="CANCEL"/>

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
  <label id="end"/>
</scenario>
