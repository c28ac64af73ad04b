package org.mcptt.server.config;

import java.util.List;
import java.util.Optional;
import org.mcptt.server.identity.trust.ImsCore;
import org.mcptt.sip.netty.Tls;
import org.mcptt.sip.transport.ListeningPoint;

/** The {@code sip} section of the configuration: the listeners, the service identity, the IMS core, TLS and DSCP. */
public record SipSettings(
        List<Located<ListeningPoint>> listen, String identity, Optional<ImsCore> core, Optional<Tls> tls, int dscp) {}
