<?xml version="1.0" encoding="UTF-8"?>
<!-- Bob receives the call-back request and its cancellation, and Alice receives the response to each. -->
<scenario name="call-back-terminating">
  <!-- Each new Call-ID runs the next section of this scenario. -->
  <nop>
    <action>
      <assignstr assign_to="number" value="[call_number]"/>
      <ereg search_in="var" variable="number" regexp="^2$" assign_to="is2"/>
      <ereg search_in="var" variable="number" regexp="^3$" assign_to="is3"/>
      <ereg search_in="var" variable="number" regexp="^4$" assign_to="is4"/>
    </action>
  </nop>

  <nop test="is2" next="section2"/>
  <nop test="is3" next="section3"/>
  <nop test="is4" next="section4"/>

  <recv request="MESSAGE">
    <action>
      <ereg search_in="msg" regexp="^MESSAGE sip:bob@ims\.example\.org " check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-request-uri type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:bob@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-calling-user-id type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:alice@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="msg" regexp="resource-lists" check_it_inverse="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;request-type&gt;private-call-call-back-request&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;urgency-ind&gt;high&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;time-of-request&gt;2030-01-02T03:04:05Z&lt;" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <send next="end"><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]-[call_number]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>

  <label id="section2"/>
  <recv request="MESSAGE">
    <action>
      <ereg search_in="msg" regexp="^MESSAGE sip:alice@ims\.example\.org " check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-request-uri type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:alice@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-calling-user-id type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:bob@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="msg" regexp="resource-lists" check_it_inverse="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;response-type&gt;private-call-call-back-response&lt;" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <send next="end"><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]-[call_number]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>

  <label id="section3"/>
  <recv request="MESSAGE">
    <action>
      <ereg search_in="msg" regexp="^MESSAGE sip:bob@ims\.example\.org " check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-request-uri type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:bob@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-calling-user-id type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:alice@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="msg" regexp="resource-lists" check_it_inverse="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;request-type&gt;private-call-call-back-cancel-request&lt;" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <send next="end"><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]-[call_number]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>

  <label id="section4"/>
  <recv request="MESSAGE">
    <action>
      <ereg search_in="msg" regexp="^MESSAGE sip:alice@ims\.example\.org " check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-request-uri type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:alice@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-calling-user-id type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:bob@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="msg" regexp="resource-lists" check_it_inverse="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;response-type&gt;private-call-call-back-cancel-response&lt;" check_it="true" assign_to="ok"/>
    </action>
  </recv>

  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]-[call_number]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>

  <label id="end"/>
</scenario>
