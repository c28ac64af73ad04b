<?xml version="1.0" encoding="UTF-8"?>
<!-- The server rejects several alias activations, and a call to an alias that nobody holds. Key: client. -->
<scenario name="alias-refused">
  <send retrans="500"><![CDATA[
    PUBLISH sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:bob@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:bob@ims.example.org>
    Call-ID: brief///[call_id]
    CSeq: 1 PUBLISH
    P-Asserted-Identity: <sip:bob@ims.example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Event: presence
    Expires: 3600
    Content-Type: multipart/mixed;boundary=part
    Content-Length: [len]

    --part
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <mcptt-request-uri type="Normal"><mcpttURI>sip:bob@mcptt.example.org</mcpttURI></mcptt-request-uri>
    </mcptt-Params></mcpttinfo>
    --part
    Content-Type: application/pidf+xml

    <presence xmlns="urn:ietf:params:xml:ns:pidf" xmlns:fa="urn:3gpp:ns:mcpttPresInfoFA:1.0" entity="sip:bob@mcptt.example.org">
    <tuple id="urn:uuid:00000000-0000-4000-8000-[client]"><status>
    <fa:functionalAlias functionalAliasID="sip:medic1@fa.example.org"/>
    </status></tuple>
    <fa:p-id-fa>request-[pid]</fa:p-id-fa>
    </presence>
    --part--
  ]]></send>

  <recv response="423">
    <action>
      <ereg search_in="hdr" header="Min-Expires:" start_line="true" regexp="^ *4294967295$" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <send retrans="500"><![CDATA[
    PUBLISH sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:bob@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:bob@ims.example.org>
    Call-ID: not-his///[call_id]
    CSeq: 1 PUBLISH
    P-Asserted-Identity: <sip:bob@ims.example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Event: presence
    Expires: 4294967295
    Content-Type: multipart/mixed;boundary=part
    Content-Length: [len]

    --part
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <mcptt-request-uri type="Normal"><mcpttURI>sip:bob@mcptt.example.org</mcpttURI></mcptt-request-uri>
    </mcptt-Params></mcpttinfo>
    --part
    Content-Type: application/pidf+xml

    <presence xmlns="urn:ietf:params:xml:ns:pidf" xmlns:fa="urn:3gpp:ns:mcpttPresInfoFA:1.0" entity="sip:bob@mcptt.example.org">
    <tuple id="urn:uuid:00000000-0000-4000-8000-[client]"><status>
    <fa:functionalAlias functionalAliasID="sip:dispatch@fa.example.org"/>
    </status></tuple>
    <fa:p-id-fa>request-[pid]</fa:p-id-fa>
    </presence>
    --part--
  ]]></send>

  <recv response="403">
    <action>
      <ereg search_in="hdr" header="Warning:" start_line="true" regexp="^ *399 [^ ]+ &quot;201 user not authorized to change the functional alias status&quot;$" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <send retrans="500"><![CDATA[
    INVITE sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:alice@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:mcptt@ims.example.org>
    Call-ID: no-holder///[call_id]
    CSeq: 1 INVITE
    P-Asserted-Identity: <sip:alice@ims.example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Record-Route: <sip:core@[local_ip]:[core_port];transport=[transport];lr>
    Contact: <sip:alice@[local_ip]:[core_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Accept-Contact: *;+g.3gpp.mcptt;require;explicit
    Accept-Contact: *;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt";require;explicit
    Answer-Mode: Auto
    Content-Type: multipart/mixed;boundary=part
    Content-Length: [len]

    --part
    Content-Type: application/sdp

    v=0
    o=- 1 1 IN IP4 [local_ip]
    s=-
    c=IN IP4 [local_ip]
    t=0 0
    m=audio [caller_audio] RTP/AVP 96
    a=rtpmap:96 AMR-WB/16000/1
    m=application [caller_floor] udp MCPTT
    --part
    Content-Type: application/resource-lists+xml
    Content-Disposition: recipient-list

    <resource-lists xmlns="urn:ietf:params:xml:ns:resource-lists"><list>
    <entry uri="sip:medic1@fa.example.org"/>
    </list></resource-lists>
    --part
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <session-type>private</session-type>
    <anyExt>
    <call-to-functional-alias-ind>true</call-to-functional-alias-ind>
    </anyExt>
    </mcptt-Params></mcpttinfo>
    --part--
  ]]></send>

  <recv response="100" optional="true"/>
  <recv response="403">
    <action>
      <ereg search_in="hdr" header="Warning:" start_line="true" regexp="^ *399 [^ ]+ &quot;145 unable to determine called party&quot;$" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <send><![CDATA[
    ACK sip:mcptt@ims.example.org SIP/2.0
    [last_Via:]
    Max-Forwards: 69
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    CSeq: 1 ACK
    Content-Length: 0
  ]]></send>
</scenario>
