<?xml version="1.0" encoding="UTF-8"?>
<!-- A user sends BYE in a dialog that an earlier step logged. -->
<scenario name="release-originating">
  <send retrans="500"><![CDATA[
    BYE [target] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 69
    From: [from]
    To: [to]
    Call-ID: [call_id]
    CSeq: 100 BYE
    Content-Length: 0
  ]]></send>

  <recv response="200">
    <action>
      <ereg search_in="hdr" header="CSeq:" start_line="true" regexp="^ *100 BYE$" check_it="true" assign_to="ok"/>
    </action>
  </recv>
  <Reference variables="ok"/>
</scenario>
