<?xml version="1.0" encoding="UTF-8"?>
<!-- Frank creates, refreshes, modifies and removes his published setting (TS 24.379 7.3.4 and 7.3.5, RFC 3903). -->
<scenario name="setting">
  <send retrans="500"><![CDATA[
    REGISTER sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:scscf.ims.example.org>;tag=[pid]-[call_number]
    To: <sip:frank@ims.example.org>
    Call-ID: [call_id]
    CSeq: 1 REGISTER
    Contact: <sip:[local_ip]:[local_port];transport=[transport]>
    Expires: 600
    Content-Type: message/sip
    Content-Length: [len]

    REGISTER sip:ims.example.org SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=z9hG4bK-handset-1
    From: <sip:frank@ims.example.org>;tag=handset
    To: <sip:frank@ims.example.org>
    Call-ID: handset-frank
    CSeq: 1 REGISTER
    Contact: <sip:frank@[local_ip]:[local_port]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Expires: 600
    Content-Type: application/vnd.3gpp.mcptt-info+xml
    Content-Length: 213

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <mcptt-client-id type="Normal"><mcpttString>urn:uuid:00000000-0000-4000-8000-000000000006</mcpttString></mcptt-client-id>
    </mcptt-Params></mcpttinfo>
  ]]></send>

  <recv response="200"/>

  <send retrans="500"><![CDATA[
    PUBLISH sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:frank@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:frank@ims.example.org>
    Call-ID: [call_id]
    CSeq: 2 PUBLISH
    P-Asserted-Identity: <sip:frank@ims.example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Event: poc-settings
    Expires: 4294967295
    Content-Type: multipart/mixed;boundary=part
    Content-Length: [len]

    --part
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <mcptt-request-uri type="Normal"><mcpttURI>sip:frank@mcptt.example.org</mcpttURI></mcptt-request-uri>
    <mcptt-client-id type="Normal"><mcpttString>urn:uuid:00000000-0000-4000-8000-000000000006</mcpttString></mcptt-client-id>
    </mcptt-Params></mcpttinfo>
    --part
    Content-Type: application/poc-settings+xml

    <poc-settings xmlns="urn:oma:params:xml:ns:poc:poc-settings">
    <entity id="urn:uuid:00000000-0000-4000-8000-000000000006">
    <am-settings><answer-mode>manual</answer-mode></am-settings>
    </entity></poc-settings>
    --part--
  ]]></send>

  <recv response="200">
    <action>
      <ereg search_in="hdr" header="SIP-ETag:" start_line="true" regexp="^ *([-.!%*_+`'~[:alnum:]]+)$" check_it="true" assign_to="ok,first"/>
      <ereg search_in="hdr" header="Expires:" start_line="true" regexp="^ *[1-9][0-9]*$" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <!-- Frank refreshes the publication. -->
  <send retrans="500"><![CDATA[
    PUBLISH sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:frank@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:frank@ims.example.org>
    Call-ID: [call_id]
    CSeq: 3 PUBLISH
    P-Asserted-Identity: <sip:frank@ims.example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Event: poc-settings
    Expires: 600
    SIP-If-Match: [$first]
    Content-Length: 0
  ]]></send>

  <recv response="200">
    <action>
      <ereg search_in="hdr" header="SIP-ETag:" start_line="true" regexp="^ *([-.!%*_+`'~[:alnum:]]+)$" check_it="true" assign_to="ok,second"/>
      <assignstr assign_to="pair" value="[$second] is [$first]"/>
      <ereg search_in="var" variable="pair" regexp="^(.*) is \1$" check_it_inverse="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Expires:" start_line="true" regexp="^ *600$" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <!-- Frank modifies the publication. -->
  <send retrans="500"><![CDATA[
    PUBLISH sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:frank@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:frank@ims.example.org>
    Call-ID: [call_id]
    CSeq: 4 PUBLISH
    P-Asserted-Identity: <sip:frank@ims.example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Event: poc-settings
    Expires: 4294967295
    SIP-If-Match: [$second]
    Content-Type: multipart/mixed;boundary=part
    Content-Length: [len]

    --part
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <mcptt-request-uri type="Normal"><mcpttURI>sip:frank@mcptt.example.org</mcpttURI></mcptt-request-uri>
    <mcptt-client-id type="Normal"><mcpttString>urn:uuid:00000000-0000-4000-8000-000000000006</mcpttString></mcptt-client-id>
    </mcptt-Params></mcpttinfo>
    --part
    Content-Type: application/poc-settings+xml

    <poc-settings xmlns="urn:oma:params:xml:ns:poc:poc-settings">
    <entity id="urn:uuid:00000000-0000-4000-8000-000000000006">
    <am-settings><answer-mode>automatic</answer-mode></am-settings>
    </entity></poc-settings>
    --part--
  ]]></send>

  <recv response="200">
    <action>
      <ereg search_in="hdr" header="SIP-ETag:" start_line="true" regexp="^ *([-.!%*_+`'~[:alnum:]]+)$" check_it="true" assign_to="ok,third"/>
      <assignstr assign_to="pair" value="[$third] is [$second]"/>
      <ereg search_in="var" variable="pair" regexp="^(.*) is \1$" check_it_inverse="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Expires:" start_line="true" regexp="^ *[1-9][0-9]*$" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <!-- An entity tag that has been replaced is rejected. -->
  <send retrans="500"><![CDATA[
    PUBLISH sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:frank@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:frank@ims.example.org>
    Call-ID: [call_id]
    CSeq: 5 PUBLISH
    P-Asserted-Identity: <sip:frank@ims.example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Event: poc-settings
    Expires: 4294967295
    SIP-If-Match: [$first]
    Content-Length: 0
  ]]></send>

  <recv response="412"/>

  <!-- A PUBLISH with neither an entity tag nor a body is rejected. -->
  <send retrans="500"><![CDATA[
    PUBLISH sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:frank@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:frank@ims.example.org>
    Call-ID: [call_id]
    CSeq: 6 PUBLISH
    P-Asserted-Identity: <sip:frank@ims.example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Event: poc-settings
    Expires: 4294967295
    Content-Length: 0
  ]]></send>

  <recv response="400"/>

  <!-- Frank removes the publication, which also logs him off. -->
  <send retrans="500"><![CDATA[
    PUBLISH sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:frank@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:frank@ims.example.org>
    Call-ID: [call_id]
    CSeq: 7 PUBLISH
    P-Asserted-Identity: <sip:frank@ims.example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Event: poc-settings
    Expires: 0
    SIP-If-Match: [$third]
    Content-Length: 0
  ]]></send>

  <recv response="200">
    <action>
      <ereg search_in="hdr" header="Expires:" start_line="true" regexp="^ *0$" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <send retrans="500"><![CDATA[
    PUBLISH sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:frank@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:frank@ims.example.org>
    Call-ID: [call_id]
    CSeq: 8 PUBLISH
    P-Asserted-Identity: <sip:frank@ims.example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Event: poc-settings
    Expires: 4294967295
    Content-Type: multipart/mixed;boundary=part
    Content-Length: [len]

    --part
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <mcptt-request-uri type="Normal"><mcpttURI>sip:frank@mcptt.example.org</mcpttURI></mcptt-request-uri>
    <mcptt-client-id type="Normal"><mcpttString>urn:uuid:00000000-0000-4000-8000-000000000006</mcpttString></mcptt-client-id>
    </mcptt-Params></mcpttinfo>
    --part
    Content-Type: application/poc-settings+xml

    <poc-settings xmlns="urn:oma:params:xml:ns:poc:poc-settings">
    <entity id="urn:uuid:00000000-0000-4000-8000-000000000006">
    <am-settings><answer-mode>manual</answer-mode></am-settings>
    </entity></poc-settings>
    --part--
  ]]></send>

  <recv response="404"/>
</scenario>
