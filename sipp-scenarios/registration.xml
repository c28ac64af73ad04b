<?xml version="1.0" encoding="UTF-8"?>
<!-- The server serves Erin only between her third-party registration and her deregistration. -->
<scenario name="registration">
  <send retrans="500"><![CDATA[
    PUBLISH sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:erin@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:erin@ims.example.org>
    Call-ID: [call_id]
    CSeq: 1 PUBLISH
    P-Asserted-Identity: <sip:erin@ims.example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Event: poc-settings
    Expires: 4294967295
    Content-Type: multipart/mixed;boundary=part
    Content-Length: [len]

    --part
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <mcptt-request-uri type="Normal"><mcpttURI>sip:erin@mcptt.example.org</mcpttURI></mcptt-request-uri>
    <mcptt-client-id type="Normal"><mcpttString>urn:uuid:00000000-0000-4000-8000-000000000005</mcpttString></mcptt-client-id>
    </mcptt-Params></mcpttinfo>
    --part
    Content-Type: application/poc-settings+xml

    <poc-settings xmlns="urn:oma:params:xml:ns:poc:poc-settings">
    <entity id="urn:uuid:00000000-0000-4000-8000-000000000005">
    <am-settings><answer-mode>manual</answer-mode></am-settings>
    </entity></poc-settings>
    --part--
  ]]></send>

  <recv response="404">
    <action>
      <ereg search_in="hdr" header="Warning:" start_line="true" regexp="^ *399 [^ ]+ &quot;141 user unknown to the participating function&quot;$" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <send retrans="500"><![CDATA[
    REGISTER sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:scscf.ims.example.org>;tag=[pid]-[call_number]
    To: <sip:erin@ims.example.org>
    Call-ID: [call_id]
    CSeq: 2 REGISTER
    Contact: <sip:[local_ip]:[local_port];transport=[transport]>
    Expires: 600
    Content-Type: message/sip
    Content-Length: [len]

    REGISTER sip:ims.example.org SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=z9hG4bK-handset-2
    From: <sip:erin@ims.example.org>;tag=handset
    To: <sip:erin@ims.example.org>
    Call-ID: handset-erin
    CSeq: 2 REGISTER
    Contact: <sip:erin@[local_ip]:[local_port]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Expires: 600
    Content-Type: application/vnd.3gpp.mcptt-info+xml
    Content-Length: 213

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <mcptt-client-id type="Normal"><mcpttString>urn:uuid:00000000-0000-4000-8000-000000000005</mcpttString></mcptt-client-id>
    </mcptt-Params></mcpttinfo>
  ]]></send>

  <recv response="200">
    <action>
      <ereg search_in="hdr" header="Expires:" start_line="true" regexp="^ *600$" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <send retrans="500"><![CDATA[
    PUBLISH sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:erin@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:erin@ims.example.org>
    Call-ID: [call_id]
    CSeq: 3 PUBLISH
    P-Asserted-Identity: <sip:erin@ims.example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Event: poc-settings
    Expires: 4294967295
    Content-Type: multipart/mixed;boundary=part
    Content-Length: [len]

    --part
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <mcptt-request-uri type="Normal"><mcpttURI>sip:erin@mcptt.example.org</mcpttURI></mcptt-request-uri>
    <mcptt-client-id type="Normal"><mcpttString>urn:uuid:00000000-0000-4000-8000-000000000005</mcpttString></mcptt-client-id>
    </mcptt-Params></mcpttinfo>
    --part
    Content-Type: application/poc-settings+xml

    <poc-settings xmlns="urn:oma:params:xml:ns:poc:poc-settings">
    <entity id="urn:uuid:00000000-0000-4000-8000-000000000005">
    <am-settings><answer-mode>manual</answer-mode></am-settings>
    </entity></poc-settings>
    --part--
  ]]></send>

  <recv response="200">
    <action>
      <ereg search_in="hdr" header="SIP-ETag:" start_line="true" regexp="^ *([-.!%*_+`'~[:alnum:]]+)$" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <send retrans="500"><![CDATA[
    REGISTER sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:scscf.ims.example.org>;tag=[pid]-[call_number]
    To: <sip:erin@ims.example.org>
    Call-ID: [call_id]
    CSeq: 4 REGISTER
    Contact: <sip:[local_ip]:[local_port];transport=[transport]>
    Expires: 0
    Content-Type: message/sip
    Content-Length: [len]

    REGISTER sip:ims.example.org SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=z9hG4bK-handset-4
    From: <sip:erin@ims.example.org>;tag=handset
    To: <sip:erin@ims.example.org>
    Call-ID: handset-erin
    CSeq: 4 REGISTER
    Contact: <sip:erin@[local_ip]:[local_port]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Expires: 0
    Content-Type: application/vnd.3gpp.mcptt-info+xml
    Content-Length: 213

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <mcptt-client-id type="Normal"><mcpttString>urn:uuid:00000000-0000-4000-8000-000000000005</mcpttString></mcptt-client-id>
    </mcptt-Params></mcpttinfo>
  ]]></send>

  <recv response="200">
    <action>
      <ereg search_in="msg" regexp="expires=[1-9]|Expires: *[1-9]" check_it_inverse="true" assign_to="ok"/>
    </action>
  </recv>

  <send retrans="500"><![CDATA[
    PUBLISH sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:erin@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:erin@ims.example.org>
    Call-ID: [call_id]
    CSeq: 5 PUBLISH
    P-Asserted-Identity: <sip:erin@ims.example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Event: poc-settings
    Expires: 4294967295
    Content-Type: multipart/mixed;boundary=part
    Content-Length: [len]

    --part
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <mcptt-request-uri type="Normal"><mcpttURI>sip:erin@mcptt.example.org</mcpttURI></mcptt-request-uri>
    <mcptt-client-id type="Normal"><mcpttString>urn:uuid:00000000-0000-4000-8000-000000000005</mcpttString></mcptt-client-id>
    </mcptt-Params></mcpttinfo>
    --part
    Content-Type: application/poc-settings+xml

    <poc-settings xmlns="urn:oma:params:xml:ns:poc:poc-settings">
    <entity id="urn:uuid:00000000-0000-4000-8000-000000000005">
    <am-settings><answer-mode>manual</answer-mode></am-settings>
    </entity></poc-settings>
    --part--
  ]]></send>

  <recv response="404">
    <action>
      <ereg search_in="hdr" header="Warning:" start_line="true" regexp="^ *399 [^ ]+ &quot;141 user unknown to the participating function&quot;$" check_it="true" assign_to="ok"/>
    </action>
  </recv>
</scenario>
