<?xml version="1.0" encoding="UTF-8"?>
<!-- An MCPTT subscriber's profile for an HSS (TS 29.228 annex E). kamailio.cfg does the same without one. -->
<IMSSubscription>
  <PrivateID>alice@ims.example.org</PrivateID>
  <ServiceProfile>
    <PublicIdentity>
      <Identity>sip:alice@ims.example.org</Identity>
    </PublicIdentity>

    <!-- Every REGISTER, since a handset logs off by leaving its feature tags out. The body carries its token and client ID. -->
    <InitialFilterCriteria>
      <Priority>10</Priority>
      <TriggerPoint>
        <ConditionTypeCNF>0</ConditionTypeCNF>
        <SPT>
          <Group>0</Group>
          <Method>REGISTER</Method>
        </SPT>
      </TriggerPoint>
      <ApplicationServer>
        <ServerName>sip:127.0.0.3:5060;transport=tcp</ServerName>
        <DefaultHandling>0</DefaultHandling>
        <Extension>
          <IncludeRegisterRequest/>
        </Extension>
      </ApplicationServer>
    </InitialFilterCriteria>

    <!-- What the user sends (session case 0) for the MCPTT service, or to its public identity.
         Requests towards the user must not match: they come from the server. -->
    <InitialFilterCriteria>
      <Priority>20</Priority>
      <TriggerPoint>
        <ConditionTypeCNF>1</ConditionTypeCNF>
        <SPT>
          <Group>0</Group>
          <SessionCase>0</SessionCase>
        </SPT>
        <SPT>
          <Group>1</Group>
          <SIPHeader>
            <Header>P-Asserted-Service</Header>
            <Content>urn:urn-7:3gpp-service\.ims\.icsi\.mcptt</Content>
          </SIPHeader>
        </SPT>
        <SPT>
          <Group>1</Group>
          <SIPHeader>
            <Header>P-Preferred-Service</Header>
            <Content>urn:urn-7:3gpp-service\.ims\.icsi\.mcptt</Content>
          </SIPHeader>
        </SPT>
        <SPT>
          <Group>1</Group>
          <RequestURI>mcptt@ims\.example\.org</RequestURI>
        </SPT>
      </TriggerPoint>
      <ApplicationServer>
        <ServerName>sip:127.0.0.3:5060;transport=tcp</ServerName>
        <DefaultHandling>1</DefaultHandling>
      </ApplicationServer>
    </InitialFilterCriteria>
  </ServiceProfile>
</IMSSubscription>
