<?xml version="1.0" encoding="UTF-8"?>
<!-- The partner is asked who holds its alias (TS 24.379 9A.2.2.2.8), and names Zoe. -->
<scenario name="alias-partner-terminating">
  <recv request="SUBSCRIBE">
    <action>
      <ereg search_in="msg" regexp="^SUBSCRIBE sip:mcptt@ims\.example\.net " check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Event:" start_line="true" regexp="^ *presence$" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Expires:" start_line="true" regexp="^ *0$" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-request-uri type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:control@fa\.example\.net&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-calling-user-id type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:alice@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="From:" start_line="true" regexp="&lt;.*" check_it="true" assign_to="from"/>
      <ereg search_in="hdr" header="To:" start_line="true" regexp="&lt;.*" check_it="true" assign_to="to"/>
      <ereg search_in="hdr" header="Contact:" start_line="true" regexp="&lt;([^&gt;]+)&gt;" check_it="true" assign_to="ok,target"/>
    </action>
  </recv>

  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]-[call_number]
    [last_Call-ID:]
    [last_CSeq:]
    Contact: <sip:[local_ip]:[local_port];transport=[transport]>
    Expires: 0
    Content-Length: 0
  ]]></send>

  <send retrans="500"><![CDATA[
    NOTIFY [$target] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: [$to];tag=[pid]-[call_number]
    To: [$from]
    Call-ID: [call_id]
    CSeq: 1 NOTIFY
    Contact: <sip:[local_ip]:[local_port];transport=[transport]>
    Event: presence
    Subscription-State: terminated;reason=timeout
    Content-Type: application/pidf+xml
    Content-Length: [len]

    <presence xmlns="urn:ietf:params:xml:ns:pidf" xmlns:fa="urn:3gpp:ns:mcpttPresInfoFA:1.0" entity="sip:control@fa.example.net">
    <tuple id="sip:zoe@mcptt.example.net"><status>
    <fa:functionalAlias functionalAliasID="sip:control@fa.example.net" expires="2100-01-01T00:00:00Z"/>
    </status></tuple></presence>
  ]]></send>

  <recv response="200">
    <action>
      <ereg search_in="hdr" header="CSeq:" start_line="true" regexp="^ *1 NOTIFY$" check_it="true" assign_to="ok"/>
    </action>
  </recv>
</scenario>
