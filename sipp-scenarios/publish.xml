<?xml version="1.0" encoding="UTF-8"?>
<!-- A handset publishes its answer mode setting. Keys: user, client, setting. -->
<scenario name="publish">
  <send retrans="500"><![CDATA[
    PUBLISH sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:[user]@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:[user]@ims.example.org>
    Call-ID: [call_id]
    CSeq: 1 PUBLISH
    P-Asserted-Identity: <sip:[user]@ims.example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Event: poc-settings
    Expires: 4294967295
    Content-Type: multipart/mixed;boundary=part
    Content-Length: [len]

    --part
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <mcptt-request-uri type="Normal"><mcpttURI>sip:[user]@mcptt.example.org</mcpttURI></mcptt-request-uri>
    <mcptt-client-id type="Normal"><mcpttString>urn:uuid:00000000-0000-4000-8000-[client]</mcpttString></mcptt-client-id>
    </mcptt-Params></mcpttinfo>
    --part
    Content-Type: application/poc-settings+xml

    <poc-settings xmlns="urn:oma:params:xml:ns:poc:poc-settings">
    <entity id="urn:uuid:00000000-0000-4000-8000-[client]">
    <am-settings><answer-mode>[setting]</answer-mode></am-settings>
    </entity></poc-settings>
    --part--
  ]]></send>

  <recv response="200">
    <action>
      <ereg search_in="hdr" header="SIP-ETag:" start_line="true" regexp="^ *([-.!%*_+`'~[:alnum:]]+)$" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Expires:" start_line="true" regexp="^ *[1-9][0-9]*$" check_it="true" assign_to="ok"/>
    </action>
  </recv>
</scenario>
