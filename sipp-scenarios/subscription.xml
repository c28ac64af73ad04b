<?xml version="1.0" encoding="UTF-8"?>
<!-- Grace subscribes to her own setting, and may not subscribe to another user's (TS 24.379 7.3.6). -->
<scenario name="subscription">
  <send retrans="500"><![CDATA[
    REGISTER sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:scscf.ims.example.org>;tag=[pid]-[call_number]
    To: <sip:grace@ims.example.org>
    Call-ID: [call_id]
    CSeq: 1 REGISTER
    Contact: <sip:[local_ip]:[local_port];transport=[transport]>
    Expires: 600
    Content-Type: message/sip
    Content-Length: [len]

    REGISTER sip:ims.example.org SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=z9hG4bK-handset-1
    From: <sip:grace@ims.example.org>;tag=handset
    To: <sip:grace@ims.example.org>
    Call-ID: handset-grace
    CSeq: 1 REGISTER
    Contact: <sip:grace@[local_ip]:[local_port]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Expires: 600
    Content-Type: application/vnd.3gpp.mcptt-info+xml
    Content-Length: 213

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <mcptt-client-id type="Normal"><mcpttString>urn:uuid:00000000-0000-4000-8000-000000000007</mcpttString></mcptt-client-id>
    </mcptt-Params></mcpttinfo>
  ]]></send>

  <recv response="200"/>

  <send retrans="500"><![CDATA[
    PUBLISH sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:grace@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:grace@ims.example.org>
    Call-ID: [call_id]
    CSeq: 2 PUBLISH
    P-Asserted-Identity: <sip:grace@ims.example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Event: poc-settings
    Expires: 4294967295
    Content-Type: multipart/mixed;boundary=part
    Content-Length: [len]

    --part
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <mcptt-request-uri type="Normal"><mcpttURI>sip:grace@mcptt.example.org</mcpttURI></mcptt-request-uri>
    <mcptt-client-id type="Normal"><mcpttString>urn:uuid:00000000-0000-4000-8000-000000000007</mcpttString></mcptt-client-id>
    </mcptt-Params></mcpttinfo>
    --part
    Content-Type: application/poc-settings+xml

    <poc-settings xmlns="urn:oma:params:xml:ns:poc:poc-settings">
    <entity id="urn:uuid:00000000-0000-4000-8000-000000000007">
    <am-settings><answer-mode>manual</answer-mode></am-settings>
    </entity></poc-settings>
    --part--
  ]]></send>

  <recv response="200">
    <action>
      <ereg search_in="hdr" header="SIP-ETag:" start_line="true" regexp="^ *([-.!%*_+`'~[:alnum:]]+)$" check_it="true" assign_to="ok,tag"/>
    </action>
  </recv>

  <send retrans="500"><![CDATA[
    SUBSCRIBE sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:grace@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:mcptt@ims.example.org>
    Call-ID: [call_id]
    CSeq: 3 SUBSCRIBE
    Contact: <sip:grace@[local_ip]:[local_port];transport=[transport]>
    P-Asserted-Identity: <sip:grace@ims.example.org>
    Event: poc-settings
    Accept: application/poc-settings+xml
    Expires: 4294967295
    Content-Type: application/vnd.3gpp.mcptt-info+xml
    Content-Length: [len]

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <mcptt-request-uri type="Normal"><mcpttURI>sip:bob@mcptt.example.org</mcpttURI></mcptt-request-uri>
    </mcptt-Params></mcpttinfo>
  ]]></send>

  <recv response="403"/>

  <send retrans="500"><![CDATA[
    SUBSCRIBE sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:grace@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:mcptt@ims.example.org>
    Call-ID: [call_id]
    CSeq: 4 SUBSCRIBE
    Contact: <sip:grace@[local_ip]:[local_port];transport=[transport]>
    P-Asserted-Identity: <sip:grace@ims.example.org>
    Event: poc-settings
    Accept: application/poc-settings+xml
    Expires: 4294967295
    Content-Type: application/vnd.3gpp.mcptt-info+xml
    Content-Length: [len]

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <mcptt-request-uri type="Normal"><mcpttURI>sip:grace@mcptt.example.org</mcpttURI></mcptt-request-uri>
    </mcptt-Params></mcpttinfo>
  ]]></send>

  <recv response="200">
    <action>
      <ereg search_in="hdr" header="Expires:" start_line="true" regexp="^ *[1-9][0-9]*$" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="To:" start_line="true" regexp="&lt;.*" check_it="true" assign_to="notifier"/>
      <ereg search_in="hdr" header="Contact:" start_line="true" regexp="&lt;([^&gt;]+)&gt;" check_it="true" assign_to="ok,target"/>
    </action>
  </recv>

  <recv request="NOTIFY">
    <action>
      <ereg search_in="hdr" header="Event:" start_line="true" regexp="^ *poc-settings$" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Subscription-State:" start_line="true" regexp="^ *active;expires=[1-9]" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Content-Type:" start_line="true" regexp="^ *application/poc-settings\+xml$" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="xmlns=&quot;urn:oma:params:xml:ns:poc:poc-settings&quot;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;entity id=&quot;urn:uuid:00000000-0000-4000-8000-000000000007&quot;&gt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;answer-mode&gt;manual&lt;/answer-mode&gt;" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>

  <!-- The NOTIFY may come before or after the 200. -->
  <send><![CDATA[
    PUBLISH sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:grace@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:grace@ims.example.org>
    Call-ID: [call_id]
    CSeq: 5 PUBLISH
    P-Asserted-Identity: <sip:grace@ims.example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Event: poc-settings
    Expires: 4294967295
    SIP-If-Match: [$tag]
    Content-Type: multipart/mixed;boundary=part
    Content-Length: [len]

    --part
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <mcptt-request-uri type="Normal"><mcpttURI>sip:grace@mcptt.example.org</mcpttURI></mcptt-request-uri>
    <mcptt-client-id type="Normal"><mcpttString>urn:uuid:00000000-0000-4000-8000-000000000007</mcpttString></mcptt-client-id>
    </mcptt-Params></mcpttinfo>
    --part
    Content-Type: application/poc-settings+xml

    <poc-settings xmlns="urn:oma:params:xml:ns:poc:poc-settings">
    <entity id="urn:uuid:00000000-0000-4000-8000-000000000007">
    <am-settings><answer-mode>automatic</answer-mode></am-settings>
    </entity></poc-settings>
    --part--
  ]]></send>

  <recv response="200" optional="true" next="confirmed"/>

  <recv request="NOTIFY">
    <action>
      <ereg search_in="hdr" header="Event:" start_line="true" regexp="^ *poc-settings$" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Subscription-State:" start_line="true" regexp="^ *active" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Content-Type:" start_line="true" regexp="^ *application/poc-settings\+xml$" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="xmlns=&quot;urn:oma:params:xml:ns:poc:poc-settings&quot;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;entity id=&quot;urn:uuid:00000000-0000-4000-8000-000000000007&quot;&gt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;answer-mode&gt;automatic&lt;/answer-mode&gt;" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>

  <recv response="200" next="leave"/>

  <label id="confirmed"/>
  <recv request="NOTIFY">
    <action>
      <ereg search_in="hdr" header="Event:" start_line="true" regexp="^ *poc-settings$" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Subscription-State:" start_line="true" regexp="^ *active" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Content-Type:" start_line="true" regexp="^ *application/poc-settings\+xml$" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="xmlns=&quot;urn:oma:params:xml:ns:poc:poc-settings&quot;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;entity id=&quot;urn:uuid:00000000-0000-4000-8000-000000000007&quot;&gt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;answer-mode&gt;automatic&lt;/answer-mode&gt;" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>

  <label id="leave"/>
  <send retrans="500"><![CDATA[
    SUBSCRIBE [$target] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:grace@ims.example.org>;tag=[pid]-[call_number]
    To: [$notifier]
    Call-ID: [call_id]
    CSeq: 6 SUBSCRIBE
    Contact: <sip:grace@[local_ip]:[local_port];transport=[transport]>
    P-Asserted-Identity: <sip:grace@ims.example.org>
    Event: poc-settings
    Accept: application/poc-settings+xml
    Expires: 0
    Content-Length: 0
  ]]></send>

  <recv response="200">
    <action>
      <ereg search_in="hdr" header="Expires:" start_line="true" regexp="^ *0$" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <recv request="NOTIFY">
    <action>
      <ereg search_in="hdr" header="Event:" start_line="true" regexp="^ *poc-settings$" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Subscription-State:" start_line="true" regexp="^ *terminated" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Content-Type:" start_line="true" regexp="^ *application/poc-settings\+xml$" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="xmlns=&quot;urn:oma:params:xml:ns:poc:poc-settings&quot;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;entity id=&quot;urn:uuid:00000000-0000-4000-8000-000000000007&quot;&gt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;answer-mode&gt;automatic&lt;/answer-mode&gt;" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>
</scenario>
