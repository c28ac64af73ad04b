<presence xmlns:f="urn:3gpp:ns:mcpttPresInfoFA:1.0" entity="sip:a@b">
<tuple id="1"><status><f:functionalAlias functionalAliasID="sip:f@b" status="activated" expires="1"/>
<f:take-over>true</f:take-over></status></tuple><f:p-id-fa>7</f:p-id-fa></presence>
