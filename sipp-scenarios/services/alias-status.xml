<?xml version="1.0" encoding="UTF-8"?>
<!-- A user subscribes, publishes an alias, and is told the outcome (TS 24.379 9A.2.1).
     Keys: user, client, alias, expires, take_over, and status as "STATUS ALIAS", or " " if the alias must be left out. -->
<scenario name="alias-status">
  <send retrans="500"><![CDATA[
    SUBSCRIBE sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:[user]@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:mcptt@ims.example.org>
    Call-ID: [call_id]
    CSeq: 1 SUBSCRIBE
    P-Asserted-Identity: <sip:[user]@ims.example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Contact: <sip:[user]@[local_ip]:[local_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Event: presence
    Accept: application/pidf+xml
    Expires: 4294967295
    Content-Type: application/vnd.3gpp.mcptt-info+xml
    Content-Length: [len]

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <mcptt-request-uri type="Normal"><mcpttURI>sip:[user]@mcptt.example.org</mcpttURI></mcptt-request-uri>
    <anyExt>
    <request-type>functional-alias-status-determination</request-type>
    </anyExt>
    </mcptt-Params></mcpttinfo>
  ]]></send>

  <recv response="200" optional="true">
    <action>
      <ereg search_in="hdr" header="CSeq:" start_line="true" regexp="SUBSCRIBE" check_it="true" assign_to="accepted_subscribed"/>
      <ereg search_in="hdr" header="Contact:" start_line="true" regexp="&lt;([^&gt;]+)&gt;" check_it="true" assign_to="ok,target"/>
      <ereg search_in="hdr" header="To:" start_line="true" regexp="&lt;.*" check_it="true" assign_to="to"/>
    </action>
  </recv>

  <recv request="NOTIFY" test="accepted_subscribed" next="subscribed">
    <action>
      <ereg search_in="hdr" header="Event:" start_line="true" regexp="^ *presence" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Subscription-State:" start_line="true" regexp="^ *active" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Content-Type:" start_line="true" regexp="^ *application/pidf\+xml$" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;presence[^&gt;]* entity=&quot;([^&quot;]*)&quot;" check_it="true" assign_to="ok,value"/>
      <assignstr assign_to="pair" value="[$value] is sip:[user]@mcptt.example.org"/>
      <ereg search_in="var" variable="pair" regexp="^(.*) is \1$" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Via:" start_line="true" regexp="[^ ].*" check_it="true" assign_to="n_via"/>
      <ereg search_in="hdr" header="From:" start_line="true" regexp="[^ ].*" check_it="true" assign_to="n_from"/>
      <ereg search_in="hdr" header="To:" start_line="true" regexp="[^ ].*" check_it="true" assign_to="n_to"/>
      <ereg search_in="hdr" header="CSeq:" start_line="true" regexp="[^ ].*" check_it="true" assign_to="n_cseq"/>
    </action>
  </recv>

  <recv response="200">
    <action>
      <ereg search_in="hdr" header="CSeq:" start_line="true" regexp="SUBSCRIBE" check_it="true" assign_to="accepted_subscribed"/>
      <ereg search_in="hdr" header="Contact:" start_line="true" regexp="&lt;([^&gt;]+)&gt;" check_it="true" assign_to="ok,target"/>
      <ereg search_in="hdr" header="To:" start_line="true" regexp="&lt;.*" check_it="true" assign_to="to"/>
    </action>
  </recv>

  <label id="subscribed"/>
  <send><![CDATA[
    SIP/2.0 200 OK
    Via: [$n_via]
    From: [$n_from]
    To: [$n_to]
    Call-ID: [call_id]
    CSeq: [$n_cseq]
    Content-Length: 0
  ]]></send>

  <send retrans="500"><![CDATA[
    PUBLISH sip:mcptt@ims.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:[user]@ims.example.org>;tag=[pid]-[call_number]
    To: <sip:[user]@ims.example.org>
    Call-ID: publish///[call_id]
    CSeq: 1 PUBLISH
    P-Asserted-Identity: <sip:[user]@ims.example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Event: presence
    Expires: [expires]
    Content-Type: multipart/mixed;boundary=part
    Content-Length: [len]

    --part
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <mcptt-request-uri type="Normal"><mcpttURI>sip:[user]@mcptt.example.org</mcpttURI></mcptt-request-uri>
    </mcptt-Params></mcpttinfo>
    --part
    Content-Type: application/pidf+xml

    <presence xmlns="urn:ietf:params:xml:ns:pidf" xmlns:fa="urn:3gpp:ns:mcpttPresInfoFA:1.0" entity="sip:[user]@mcptt.example.org">
    <tuple id="urn:uuid:00000000-0000-4000-8000-[client]"><status>
    <fa:functionalAlias functionalAliasID="[alias]"/>
    <fa:take-over>[take_over]</fa:take-over>
    </status></tuple>
    <fa:p-id-fa>request-[pid]</fa:p-id-fa>
    </presence>
    --part--
  ]]></send>

  <recv response="200" optional="true">
    <action>
      <ereg search_in="hdr" header="CSeq:" start_line="true" regexp="PUBLISH" check_it="true" assign_to="accepted_published"/>
    </action>
  </recv>

  <recv request="NOTIFY" test="accepted_published" next="published">
    <action>
      <ereg search_in="hdr" header="Event:" start_line="true" regexp="^ *presence" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Subscription-State:" start_line="true" regexp="^ *active" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Content-Type:" start_line="true" regexp="^ *application/pidf\+xml$" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;presence[^&gt;]* entity=&quot;([^&quot;]*)&quot;" check_it="true" assign_to="ok,value"/>
      <assignstr assign_to="pair" value="[$value] is sip:[user]@mcptt.example.org"/>
      <ereg search_in="var" variable="pair" regexp="^(.*) is \1$" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="p-id-fa&gt;([^&lt;]*)&lt;" check_it="true" assign_to="ok,value"/>
      <assignstr assign_to="pair" value="[$value] is request-[pid]"/>
      <ereg search_in="var" variable="pair" regexp="^(.*) is \1$" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="functionalAlias [^&gt;]*functionalAliasID=&quot;([^&quot;]*)&quot;" assign_to="ok,alias"/>
      <ereg search_in="body" regexp="functionalAlias [^&gt;]*status=&quot;([^&quot;]*)&quot;" assign_to="ok,status"/>
      <assignstr assign_to="pair" value="[$status] [$alias] is [status]"/>
      <ereg search_in="var" variable="pair" regexp="^(.*) is \1$" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Via:" start_line="true" regexp="[^ ].*" check_it="true" assign_to="n_via"/>
      <ereg search_in="hdr" header="From:" start_line="true" regexp="[^ ].*" check_it="true" assign_to="n_from"/>
      <ereg search_in="hdr" header="To:" start_line="true" regexp="[^ ].*" check_it="true" assign_to="n_to"/>
      <ereg search_in="hdr" header="CSeq:" start_line="true" regexp="[^ ].*" check_it="true" assign_to="n_cseq"/>
    </action>
  </recv>

  <recv response="200">
    <action>
      <ereg search_in="hdr" header="CSeq:" start_line="true" regexp="PUBLISH" check_it="true" assign_to="accepted_published"/>
    </action>
  </recv>

  <label id="published"/>
  <send><![CDATA[
    SIP/2.0 200 OK
    Via: [$n_via]
    From: [$n_from]
    To: [$n_to]
    Call-ID: [call_id]
    CSeq: [$n_cseq]
    Content-Length: 0
  ]]></send>

  <send retrans="500"><![CDATA[
    SUBSCRIBE [$target] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: <sip:[user]@ims.example.org>;tag=[pid]-[call_number]
    To: [$to]
    Call-ID: [call_id]
    CSeq: 2 SUBSCRIBE
    Contact: <sip:[user]@[local_ip]:[local_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Event: presence
    Accept: application/pidf+xml
    Expires: 0
    Content-Length: 0
  ]]></send>

  <recv response="200" optional="true">
    <action>
      <ereg search_in="hdr" header="CSeq:" start_line="true" regexp="SUBSCRIBE" check_it="true" assign_to="accepted_ended"/>
    </action>
  </recv>

  <recv request="NOTIFY" test="accepted_ended" next="ended">
    <action>
      <ereg search_in="hdr" header="Event:" start_line="true" regexp="^ *presence" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Subscription-State:" start_line="true" regexp="^ *terminated" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Via:" start_line="true" regexp="[^ ].*" check_it="true" assign_to="n_via"/>
      <ereg search_in="hdr" header="From:" start_line="true" regexp="[^ ].*" check_it="true" assign_to="n_from"/>
      <ereg search_in="hdr" header="To:" start_line="true" regexp="[^ ].*" check_it="true" assign_to="n_to"/>
      <ereg search_in="hdr" header="CSeq:" start_line="true" regexp="[^ ].*" check_it="true" assign_to="n_cseq"/>
    </action>
  </recv>

  <recv response="200">
    <action>
      <ereg search_in="hdr" header="CSeq:" start_line="true" regexp="SUBSCRIBE" check_it="true" assign_to="accepted_ended"/>
    </action>
  </recv>

  <label id="ended"/>
  <send><![CDATA[
    SIP/2.0 200 OK
    Via: [$n_via]
    From: [$n_from]
    To: [$n_to]
    Call-ID: [call_id]
    CSeq: [$n_cseq]
    Content-Length: 0
  ]]></send>
</scenario>
