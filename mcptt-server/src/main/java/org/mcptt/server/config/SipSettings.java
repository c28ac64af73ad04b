package org.mcptt.server.config;

import java.util.List;
import java.util.Optional;
import org.mcptt.server.identity.trust.ImsCore;
import org.mcptt.sip.netty.Tls;
import org.mcptt.sip.transport.ListeningPoint;

/** The settings in the {@code sip} section of the configuration. */
public record SipSettings(
        List<Located<ListeningPoint>> listen, String identity, Optional<ImsCore> core, Optional<Tls> tls, int dscp) {}
