<?xml version="1.0" encoding="UTF-8"?>
<mcptt-user-profile xmlns="urn:3gpp:mcptt:user-profile:1.0" xmlns:cp="urn:ietf:params:xml:ns:common-policy"
                    XUI-URI="sip:alice@mcptt.example.org" user-profile-index="0">
  <Status>true</Status>
  <Common index="0">
    <MCPTTUserID>
      <uri-entry>sip:alice@mcptt.example.org</uri-entry>
      <display-name>Alice Müller</display-name>
    </MCPTTUserID>
    <PrivateCall>
      <PrivateCallList>
        <PrivateCallURI><uri-entry>sip:bob@mcptt.example.org</uri-entry></PrivateCallURI>
      </PrivateCallList>
    </PrivateCall>
  </Common>
  <OnNetwork index="0">
    <anyExt>
      <FunctionalAliasList>
        <entry><uri-entry>sip:medic1@fa.example.org</uri-entry></entry>
      </FunctionalAliasList>
    </anyExt>
  </OnNetwork>
  <cp:ruleset>
    <cp:rule id="rights">
      <cp:actions>
        <allow-private-call>true</allow-private-call>
        <allow-private-call-participation>true</allow-private-call-participation>
        <allow-automatic-commencement>true</allow-automatic-commencement>
        <allow-manual-commencement>true</allow-manual-commencement>
        <allow-force-auto-answer>true</allow-force-auto-answer>
      </cp:actions>
    </cp:rule>
  </cp:ruleset>
</mcptt-user-profile>
