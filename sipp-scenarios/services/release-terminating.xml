<?xml version="1.0" encoding="UTF-8"?>
<!-- A user receives a BYE. Key: user. -->
<scenario name="release-terminating">
  <recv request="BYE">
    <action>
      <ereg search_in="msg" regexp="^BYE sip:([a-z]+)@" check_it="true" assign_to="ok,user"/>
      <assignstr assign_to="pair" value="[$user] is [user]"/>
      <ereg search_in="var" variable="pair" regexp="^(.*) is \1$" check_it="true" assign_to="ok"/>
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
