<?xml version="1.0" encoding="UTF-8"?>
<!-- Bob calls Alice on his pre-established session (TS 24.379 11.1.1.2.2). Keys: session, target_dialog. -->
<scenario name="session-call-originating">
  <!-- If a check on the caller fails, the REFER itself is rejected. -->
  <send retrans="500"><![CDATA[
    REFER [session] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:bob@ims.example.org>;tag=[pid]-[call_number]
    To: <[session]>
    Call-ID: forced///[call_id]
    CSeq: 1 REFER
    P-Asserted-Identity: <sip:bob@ims.example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Contact: <sip:bob@[local_ip]:[core_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Target-Dialog: [target_dialog]
    Refer-Sub: false
    Supported: norefersub
    Require: multiple-refer
    Refer-To: <cid:callee@ims.example.org>
    Content-Type: application/resource-lists+xml
    Content-Disposition: recipient-list
    Content-ID: <callee@ims.example.org>
    Content-Length: [len]

    <resource-lists xmlns="urn:ietf:params:xml:ns:resource-lists"><list>
    <entry uri="sip:alice@mcptt.example.org?Priv-Answer-Mode=Auto&amp;body=%3Cmcpttinfo%20xmlns%3D%22urn%3A3gpp%3Ans%3AmcpttInfo%3A1.0%22%3E%3Cmcptt-Params%3E%3Csession-type%3Eprivate%3C%2Fsession-type%3E%3C%2Fmcptt-Params%3E%3C%2Fmcpttinfo%3E"/>
    </list></resource-lists>
  ]]></send>

  <recv response="403">
    <action>
      <ereg search_in="hdr" header="Warning:" start_line="true" regexp="^ *399 [^ ]+ &quot;143 not authorised to force auto answer&quot;$" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <send retrans="500"><![CDATA[
    REFER [session] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:bob@ims.example.org>;tag=[pid]-[call_number]
    To: <[session]>
    Call-ID: [call_id]
    CSeq: 1 REFER
    P-Asserted-Identity: <sip:bob@ims.example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Contact: <sip:bob@[local_ip]:[core_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Target-Dialog: [target_dialog]
    Refer-Sub: false
    Supported: norefersub
    Require: multiple-refer
    Refer-To: <cid:callee@ims.example.org>
    Content-Type: application/resource-lists+xml
    Content-Disposition: recipient-list
    Content-ID: <callee@ims.example.org>
    Content-Length: [len]

    <resource-lists xmlns="urn:ietf:params:xml:ns:resource-lists"><list>
    <entry uri="sip:alice@mcptt.example.org?Answer-Mode=Auto&amp;body=%3Cmcpttinfo%20xmlns%3D%22urn%3A3gpp%3Ans%3AmcpttInfo%3A1.0%22%3E%3Cmcptt-Params%3E%3Csession-type%3Eprivate%3C%2Fsession-type%3E%3C%2Fmcptt-Params%3E%3C%2Fmcpttinfo%3E"/>
    </list></resource-lists>
  ]]></send>

  <recv response="200">
    <action>
      <ereg search_in="hdr" header="Refer-Sub:" start_line="true" regexp="^ *false$" check_it="true" assign_to="ok"/>
    </action>
  </recv>
</scenario>
