<?xml version="1.0" encoding="UTF-8"?>
<!-- Two Call-IDs arrive, and each callee declines. -->
<scenario name="first-to-answer-failed-terminating">
  <recv request="INVITE">
    <action>
      <ereg search_in="msg" regexp="^INVITE sip:(bob|ivan|judy)@ims\.example\.org " check_it="true" assign_to="ok,user"/>
      <ereg search_in="body" regexp="&lt;mcptt-request-uri type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;([^&lt;]*)&lt;" check_it="true" assign_to="ok,value"/>
      <assignstr assign_to="pair" value="[$value] is sip:[$user]@mcptt.example.org"/>
      <ereg search_in="var" variable="pair" regexp="^(.*) is \1$" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;mcptt-calling-user-id type=&quot;Normal&quot;&gt;&lt;mcpttURI&gt;sip:alice@mcptt\.example\.org&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="body" regexp="&lt;session-type&gt;first-to-answer&lt;" check_it="true" assign_to="ok"/>
      <ereg search_in="hdr" header="Priv-Answer-Mode:" start_line="true" regexp="^ *Manual$" check_it="true" assign_to="ok"/>
      <ereg search_in="msg" regexp="Answer-Mode: Auto" check_it_inverse="true" assign_to="ok"/>
      <ereg search_in="msg" regexp="resource-lists" check_it_inverse="true" assign_to="ok"/>
    </action>
  </recv>

  <send><![CDATA[
    SIP/2.0 480 Temporarily Unavailable
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]-[call_number]
    [last_Call-ID:]
    [last_CSeq:]
    Warning: 399 handset.example.org "110 user declined the call invitation"
    Content-Length: 0
  ]]></send>

  <recv request="ACK"/>
</scenario>
