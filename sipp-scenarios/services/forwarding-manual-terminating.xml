<?xml version="1.0" encoding="UTF-8"?>
<!-- Two Call-IDs arrive. Bob rings and forwards the call to Ivan (TS 24.379 11.1.9.2.1), and Alice is told. -->
<scenario name="forwarding-manual-terminating">
  <recv request="MESSAGE" optional="true" next="told">
    <action>
      <ereg search_in="msg" regexp="^MESSAGE sip:alice@ims\.example\.org " check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-request-uri type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:alice@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="msg" regexp="resource-lists" check_it_inverse="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;request-type&gt;forward-private-call-request&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;forwarding-reason&gt;manual-input&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;forwarded-by-mcptt-id&gt;sip:bob@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;forwarding-target-orig-id&gt;sip:ivan@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;forwarding-target-id&gt;sip:ivan@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-called-party-id type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:ivan@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;forwarding-target-is-functional-alias&gt;false&lt;" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <recv request="INVITE">
    <action>
      <ereg search_in="msg" regexp="^INVITE sip:bob@ims\.example\.org " check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-request-uri type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:bob@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-calling-user-id type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:alice@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;session-type&gt;private&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="m=audio [1-9][0-9]* RTP/AVP 96[[:cntrl:]]" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Answer-Mode:" start_line="true" regexp="^ *Manual$" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Via:" start_line="true" regexp="[^ ].*" check_it="true" assign_to="via"/>
      <ereg search_in="hdr" header="From:" start_line="true" regexp="[^ ].*" check_it="true" assign_to="from"/>
      <ereg search_in="hdr" header="To:" start_line="true" regexp="[^ ].*" check_it="true" assign_to="to"/>
      <ereg search_in="hdr" header="CSeq:" start_line="true" regexp="[^ ].*" check_it="true" assign_to="cseq"/>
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
    Contact: <sip:bob@[local_ip]:[local_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Content-Length: 0
  ]]></send>

  <send retrans="500"><![CDATA[
    MESSAGE sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:bob@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:mcptt@ims.example.org>
    Call-ID: request///[call_id]
    CSeq: 1 MESSAGE
    P-Asserted-Identity: <sip:bob@ims.example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Accept-Contact: *;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt";require;explicit
    Content-Type: multipart/mixed;boundary=part
    Content-Length: [len]

    --part
    Content-Type: application/resource-lists+xml
    Content-Disposition: recipient-list

    <resource-lists xmlns="urn:ietf:params:xml:ns:resource-lists"><list>
    <entry uri="sip:alice@mcptt.example.org"/>
    </list></resource-lists>
    --part
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <anyExt>
    <request-type>forward-private-call-request</request-type>
    <forwarding-reason>manual-input</forwarding-reason>
    <forwarded-by-mcptt-id>sip:bob@mcptt.example.org</forwarded-by-mcptt-id>
    <forwarding-target-orig-id>sip:ivan@mcptt.example.org</forwarding-target-orig-id>
    <call-to-functional-alias-ind>false</call-to-functional-alias-ind>
    </anyExt>
    </mcptt-Params></mcpttinfo>
    --part--
  ]]></send>

  <recv response="200">
    <action>
      <ereg search_in="hdr" header="CSeq:" start_line="true" regexp="^ *1 MESSAGE$" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <send><![CDATA[
    SIP/2.0 480 Temporarily Unavailable
    Via: [$via]
    From: [$from]
    To: [$to];tag=[pid]-[call_number]
    Call-ID: [call_id]
    CSeq: [$cseq]
    Warning: 399 handset.example.org "175 call is forwarded"
    Content-Length: 0
  ]]></send>

  <recv request="ACK" next="end"/>

  <label id="told"/>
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
