<?xml version="1.0" encoding="UTF-8"?>
<!-- An MCPTT subscriber's profile for an HSS (TS 29.228 annex E). kamailio.cfg applies the same criteria without an HSS. -->
<IMSSubscription>
  <PrivateID>alice@ims.example.org</PrivateID>
  <ServiceProfile>
    <PublicIdentity>
      <Identity>sip:alice@ims.example.org</Identity>
    </PublicIdentity>

    <!-- Matches every REGISTER, because a handset logs off by omitting its feature tags. The body has its token and client ID. -->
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

    <!-- Matches originating requests (session case 0) for the MCPTT service or its public service identity.
         Terminating requests must not match, because they come from the server. -->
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
