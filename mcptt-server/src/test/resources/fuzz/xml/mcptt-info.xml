<?xml version="1.0" encoding="UTF-8"?>
<mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
<session-type><![CDATA[private]]></session-type><!-- a comment -->
<mcptt-request-uri type="Normal"><mcpttURI>sip:a&amp;&#x62;@c</mcpttURI></mcptt-request-uri>
<mcptt-client-id type="Encrypted"/><emergency-ind>true</emergency-ind>
<anyExt><forwarding-other-list><entry><uri-entry>sip:a@b</uri-entry></entry><entry><uri-entry>sip:c@b</uri-entry></entry></forwarding-other-list></anyExt>
</mcptt-Params></mcpttinfo>
