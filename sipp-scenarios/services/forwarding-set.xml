<?xml version="1.0" encoding="UTF-8"?>
<!-- Bob forwards all his calls to Ivan. The request type is from the standard, but the elements are our own encoding. -->
<scenario name="forwarding-set">
  <!-- Judy is not authorised to forward calls. -->
  <send retrans="500"><![CDATA[
    MESSAGE sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:judy@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:mcptt@ims.example.org>
    Call-ID: no-right///[call_id]
    CSeq: 1 MESSAGE
    P-Asserted-Identity: <sip:judy@ims.example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Accept-Contact: *;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt";require;explicit
    Content-Type: application/vnd.3gpp.mcptt-info+xml
    Content-Length: [len]

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <anyExt>
    <request-type>forward-private-call-settings-request</request-type>
    <call-forwarding-condition>immediate</call-forwarding-condition>
    <call-forwarding-target>sip:ivan@mcptt.example.org</call-forwarding-target>
    </anyExt>
    </mcptt-Params></mcpttinfo>
  ]]></send>

  <recv response="403">
    <action>
      <ereg search_in="hdr" header="Warning:" start_line="true" regexp="^ *399 [^ ]+ &quot;173 user not authorised to make a private call forwarding request&quot;$" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <send retrans="500"><![CDATA[
    MESSAGE sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:bob@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:mcptt@ims.example.org>
    Call-ID: unknown///[call_id]
    CSeq: 1 MESSAGE
    P-Asserted-Identity: <sip:bob@ims.example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Accept-Contact: *;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt";require;explicit
    Content-Type: application/vnd.3gpp.mcptt-info+xml
    Content-Length: [len]

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <anyExt>
    <request-type>forward-private-call-settings-request</request-type>
    <call-forwarding-condition>immediate</call-forwarding-condition>
    <call-forwarding-target>sip:nobody@mcptt.example.org</call-forwarding-target>
    </anyExt>
    </mcptt-Params></mcpttinfo>
  ]]></send>

  <recv response="404"/>

  <send retrans="500"><![CDATA[
    MESSAGE sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:bob@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:mcptt@ims.example.org>
    Call-ID: set///[call_id]
    CSeq: 1 MESSAGE
    P-Asserted-Identity: <sip:bob@ims.example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Accept-Contact: *;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt";require;explicit
    Content-Type: application/vnd.3gpp.mcptt-info+xml
    Content-Length: [len]

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <anyExt>
    <request-type>forward-private-call-settings-request</request-type>
    <call-forwarding-condition>immediate</call-forwarding-condition>
    <call-forwarding-target>sip:ivan@mcptt.example.org</call-forwarding-target>
    </anyExt>
    </mcptt-Params></mcpttinfo>
  ]]></send>

  <recv response="200">
    <action>
      <ereg search_in="hdr" header="CSeq:" start_line="true" regexp="^ *1 MESSAGE$" check_it="true" assign_to="ok"/>
    </action>
  </recv>
</scenario>
