package org.mcptt.server.config;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import org.mcptt.server.identity.registry.RegEventMode;
import org.mcptt.server.identity.trust.ImsCore;
import org.mcptt.sip.netty.Tls;
import org.mcptt.sip.transport.ListeningPoint;

/**
 * The {@code sip} section of the configuration: the listeners, the service identity, the IMS core, TLS, DSCP and DNS.
 *
 * @param preEstablishedIdentity the service identity for pre-established sessions, if they have one of their own
 * @param nameServers the configured name servers, or none if the system's are to be used
 */
public record SipSettings(
        List<Located<ListeningPoint>> listen,
        String identity,
        Optional<String> preEstablishedIdentity,
        Optional<ImsCore> core,
        RegEventMode regEvent,
        Optional<Tls> tls,
        int dscp,
        List<InetSocketAddress> nameServers) {

    /** Returns the service identity that we assert in pre-established sessions. */
    public String identityOfSessions() {
        return preEstablishedIdentity.orElse(identity);
    }
}
