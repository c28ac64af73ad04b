<?xml version="1.0" encoding="UTF-8"?>
<!-- Alice reports the outcome of the forwarded call to Bob, who forwarded it. -->
<scenario name="forwarding-outcome-originating">
  <send retrans="500"><![CDATA[
    MESSAGE sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:alice@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:mcptt@ims.example.org>
    Call-ID: [call_id]
    CSeq: 1 MESSAGE
    P-Asserted-Identity: <sip:alice@ims.example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Accept-Contact: *;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt";require;explicit
    Content-Type: multipart/mixed;boundary=part
    Content-Length: [len]

    --part
    Content-Type: application/resource-lists+xml
    Content-Disposition: recipient-list

    <resource-lists xmlns="urn:ietf:params:xml:ns:resource-lists"><list>
    <entry uri="sip:bob@mcptt.example.org"/>
    </list></resource-lists>
    --part
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <mcptt-called-party-id type="Normal"><mcpttURI>sip:ivan@mcptt.example.org</mcpttURI></mcptt-called-party-id>
    <anyExt>
    <response-type>forward-private-call-response</response-type>
    <forwarding-call-outcome>success</forwarding-call-outcome>
    </anyExt>
    </mcptt-Params></mcpttinfo>
    --part--
  ]]></send>

  <recv response="200">
    <action>
      <ereg search_in="hdr" header="CSeq:" start_line="true" regexp="^ *1 MESSAGE$" check_it="true" assign_to="ok"/>
    </action>
  </recv>
  <Reference variables="ok"/>
</scenario>
