<?xml version="1.0" encoding="UTF-8"?>
<mcptt-user-profile xmlns="urn:3gpp:mcptt:user-profile:1.0" xmlns:cp="urn:ietf:params:xml:ns:common-policy"
                    XUI-URI="sip:bob@mcptt.example.org" user-profile-index="0">
  <Status>true</Status>
  <Common index="0">
    <MCPTTUserID>
      <uri-entry>sip:bob@mcptt.example.org</uri-entry>
      <display-name>Bob Ødegård</display-name>
    </MCPTTUserID>
  </Common>
  <OnNetwork index="0">
    <anyExt>
      <call-forwarding-on>true</call-forwarding-on>
      <call-forwarding-condition>no-answer</call-forwarding-condition>
      <call-forwarding-target>sip:medic1@fa.example.org</call-forwarding-target>
      <forward-to-functional-alias>true</forward-to-functional-alias>
      <call-forwarding-no-answer-timeout>PT15S</call-forwarding-no-answer-timeout>
    </anyExt>
  </OnNetwork>
  <cp:ruleset>
    <cp:rule id="rights">
      <cp:actions>
        <allow-private-call>true</allow-private-call>
        <allow-private-call-participation>true</allow-private-call-participation>
        <allow-automatic-commencement>true</allow-automatic-commencement>
        <allow-manual-commencement>true</allow-manual-commencement>
        <anyExt>
          <allow-call-forwarding>true</allow-call-forwarding>
        </anyExt>
      </cp:actions>
    </cp:rule>
  </cp:ruleset>
</mcptt-user-profile>
