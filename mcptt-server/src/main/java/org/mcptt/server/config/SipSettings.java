package org.mcptt.server.config;

import java.util.List;
import java.util.Optional;
import org.mcptt.server.trust.Core;
import org.mcptt.sip.netty.Tls;
import org.mcptt.sip.transport.ListeningPoint;

/** The {@code sip} section. */
public record SipSettings(
        List<Placed<ListeningPoint>> listen, String identity, Optional<Core> core, Optional<Tls> tls, int dscp) {}
