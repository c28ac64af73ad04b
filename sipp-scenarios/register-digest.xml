<?xml version="1.0" encoding="UTF-8"?>
<!-- Alice registers and deregisters with a server that has no IMS core. SIPp computes the digest from -au and -ap. -->
<scenario name="register-digest">
  <send retrans="500"><![CDATA[
    REGISTER sip:ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:alice@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:alice@ims.example.org>
    Call-ID: [call_id]
    CSeq: 1 REGISTER
    Contact: <sip:alice@[local_ip]:[local_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Expires: 600
    Content-Type: application/vnd.3gpp.mcptt-info+xml
    Content-Length: [len]

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <mcptt-client-id type="Normal"><mcpttString>urn:uuid:00000000-0000-4000-8000-000000000001</mcpttString></mcptt-client-id>
    </mcptt-Params></mcpttinfo>
  ]]></send>

  <recv response="401" auth="true">
    <action>
      <ereg search_in="hdr" header="WWW-Authenticate:" start_line="true" regexp="^ *Digest .*realm=&quot;[^&quot;]+&quot;" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="WWW-Authenticate:" start_line="true" regexp="nonce=&quot;[^&quot;]{16,}&quot;" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="WWW-Authenticate:" start_line="true" regexp="qop=&quot;auth&quot;" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <send retrans="500"><![CDATA[
    REGISTER sip:ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:alice@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:alice@ims.example.org>
    Call-ID: [call_id]
    CSeq: 2 REGISTER
    Contact: <sip:alice@[local_ip]:[local_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Expires: 600
    [authentication]
    Content-Type: application/vnd.3gpp.mcptt-info+xml
    Content-Length: [len]

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <mcptt-client-id type="Normal"><mcpttString>urn:uuid:00000000-0000-4000-8000-000000000001</mcpttString></mcptt-client-id>
    </mcptt-Params></mcpttinfo>
  ]]></send>

  <recv response="200">
    <action>
      <ereg search_in="hdr" header="Contact:" start_line="true" regexp="&lt;sip:alice@[^&gt;]+&gt;;expires=(599|600)$" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <send retrans="500"><![CDATA[
    REGISTER sip:ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:alice@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:alice@ims.example.org>
    Call-ID: [call_id]
    CSeq: 3 REGISTER
    Contact: <sip:alice@[local_ip]:[local_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Expires: 0
    Content-Type: application/vnd.3gpp.mcptt-info+xml
    Content-Length: [len]

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <mcptt-client-id type="Normal"><mcpttString>urn:uuid:00000000-0000-4000-8000-000000000001</mcpttString></mcptt-client-id>
    </mcptt-Params></mcpttinfo>
  ]]></send>

  <recv response="401" auth="true">
    <action>
      <ereg search_in="hdr" header="WWW-Authenticate:" start_line="true" regexp="^ *Digest .*realm=&quot;[^&quot;]+&quot;" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="WWW-Authenticate:" start_line="true" regexp="nonce=&quot;[^&quot;]{16,}&quot;" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="WWW-Authenticate:" start_line="true" regexp="qop=&quot;auth&quot;" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <send retrans="500"><![CDATA[
    REGISTER sip:ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:alice@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:alice@ims.example.org>
    Call-ID: [call_id]
    CSeq: 4 REGISTER
    Contact: <sip:alice@[local_ip]:[local_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Expires: 0
    [authentication]
    Content-Type: application/vnd.3gpp.mcptt-info+xml
    Content-Length: [len]

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <mcptt-client-id type="Normal"><mcpttString>urn:uuid:00000000-0000-4000-8000-000000000001</mcpttString></mcptt-client-id>
    </mcptt-Params></mcpttinfo>
  ]]></send>

  <recv response="200">
    <action>
      <ereg search_in="msg" regexp="Contact:" check_it_inverse="true" assign_to="ok"/>
    </action>
  </recv>
</scenario>
