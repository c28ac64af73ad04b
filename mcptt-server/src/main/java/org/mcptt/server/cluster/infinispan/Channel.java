package org.mcptt.server.cluster.infinispan;

import java.time.Duration;
import org.jgroups.JChannel;
import org.jgroups.conf.ClassConfigurator;
import org.jgroups.protocols.FD_ALL3;
import org.jgroups.protocols.FORK;
import org.jgroups.protocols.FRAG2;
import org.jgroups.protocols.MERGE3;
import org.jgroups.protocols.PerDestinationBundler;
import org.jgroups.protocols.TCP;
import org.jgroups.protocols.TCPPING;
import org.jgroups.protocols.UNICAST3;
import org.jgroups.protocols.VERIFY_SUSPECT2;
import org.jgroups.protocols.pbcast.GMS;
import org.jgroups.protocols.pbcast.NAKACK2;
import org.jgroups.protocols.pbcast.STABLE;
import org.jgroups.stack.IpAddress;
import org.mcptt.server.cluster.ClusterSettings;

/**
 * Builds the JGroups protocol stack: TCP on one port, discovery from the configured members, encryption, and the
 * failure detection that starts a failover.
 */
final class Channel {

    /** A member that is silent for this long is suspected. One whose connections close is suspected at once. */
    private static final Duration FAILURE_TIMEOUT = Duration.ofSeconds(4);

    private static final Duration HEARTBEAT_INTERVAL = Duration.ofMillis(500);

    /** A suspected member has this long to show that it is alive before it is removed from the view. */
    private static final Duration VERIFY_TIMEOUT = Duration.ofMillis(400);

    private static final int FRAGMENT = 60_000;

    /** The TCP transport, extended to tell whether a connection to an address is open. */
    public static final class Transport extends TCP {

        boolean isConnectedTo(IpAddress address) {
            return srv != null && srv.hasConnection(address);
        }
    }

    private final Transport transport = new Transport();
    final JoinFailures joinFailures = new JoinFailures(transport::isConnectedTo);

    /**
     * Creates the channel without connecting it. The stack has no flow control, which would block a call's thread; the
     * amount that a member sends is bounded anyway.
     */
    JChannel open(ClusterSettings settings, String domain, int version) throws Exception {
        transport.setId(ClassConfigurator.getProtocolId(TCP.class));
        transport
                .setBindAddress(settings.listen().getAddress())
                .setBindPort(settings.listen().getPort())
                .setPortRange(0);
        // Outgoing connections use the listening address too, so that a firewall between members can match them.
        transport.setClientBindAddr(settings.listen().getAddress());
        transport
                .enableSuspectEvents(true)
                .setSockConnTimeout(300)
                .setMaxLength(16 * FRAGMENT)
                .tcpNodelay(true);

        transport.getThreadPool().setMaxThreads(64);
        GMS membership = new GMS()
                .printLocalAddress(false)
                .setJoinTimeout(1000)
                .setMaxJoinAttempts(3)
                .setViewAckCollectionTimeout(500);
        JChannel channel = new JChannel(
                transport,
                new AesGcmProtocol(settings.name(), version, settings.secret(), domain, joinFailures),
                new TCPPING().setInitialHosts(settings.members()).setPortRange(0),
                new MERGE3().setMinInterval(500).setMaxInterval(1500),
                new FD_ALL3().setTimeout(FAILURE_TIMEOUT.toMillis()).setInterval(HEARTBEAT_INTERVAL.toMillis()),
                new VERIFY_SUSPECT2().setTimeout(VERIFY_TIMEOUT.toMillis()),
                new NAKACK2().useMcastXmit(false).setXmitInterval(200).logDiscardMessages(false),
                new UNICAST3().setXmitInterval(200).setConnCloseTimeout(5000),
                new STABLE(),
                membership,
                new FRAG2().setFragSize(FRAGMENT),
                new FORK());
        // The diagnostics handler would accept multicast probes from anyone.
        transport.getDiagnosticsHandler().setEnabled(false);
        if (transport.getBundler() instanceof PerDestinationBundler bundler) {
            // With one sender thread for each destination, a frozen member does not delay messages to the others.
            bundler.useSingleSenderThread(false);
        }
        return channel;
    }
}
