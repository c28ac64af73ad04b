package org.mcptt.server.media;

import java.net.InetAddress;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.ice.IceCredentials;
import org.mcptt.floor.packet.SessionPacket;
import org.mcptt.floor.relay.MediaPeer;
import org.mcptt.floor.relay.Reception;
import org.mcptt.floor.relay.RelayStatistics;
import org.mcptt.floor.server.FloorMember;
import org.mcptt.floor.server.Party;

/**
 * One call's media relay, as the call sees it. The methods correspond to those of {@link org.mcptt.floor.relay.Relay}.
 */
public interface MediaPath {
    /**
     * The address and ports that one party sends to. RTCP uses the port after RTP's.
     * @param address the address that SDP advertises
     * @param local the address for a sender on this host, which does not pass through any NAT in front of the server
     */
    record Ports(InetAddress address, InetAddress local, int rtp, int floor) {}

    Duration MIGRATION_OVERLAP = Duration.ofSeconds(3);

    Ports ports(Party party);

    void peer(Party party, MediaPeer peer);

    /** Sets a party's ICE credentials. If {@code local} is null, the party does not use ICE. */
    void ice(Party party, @Nullable IceCredentials local, @Nullable String remoteUfrag);

    void startWithoutFloorControl();

    void startWithFloorControl(FloorMember caller, FloorMember callee, @Nullable Party firstTurn);

    void startTransparent(@Nullable Long callerFloorSsrc, @Nullable Long calleeFloorSsrc);

    void member(Party party, FloorMember member);

    void emergency(Party party, boolean emergency);

    void implicitRequest(Party party);

    void send(Party to, SessionPacket packet);

    /** Sets the listener for the pre-established session call control messages that a transparent relay receives. */
    void onSessionControl(BiConsumer<Party, SessionPacket> listener);

    OptionalLong lastHeardNs(Party party);

    /** Records the party's floor control messages under its leg's Call-ID, if tracing is on. */
    void trace(Party party, String callId);

    void clockRates(Map<Integer, Integer> hertz);

    Optional<Party> holder();

    /**
     * Sets the listener that is told when the floor's holder changes. The listener must not call back into this relay.
     */
    void onFloorChanged(Runnable listener);

    Reception reception(Party from);

    RelayStatistics statistics();

    /**
     * Keeps relaying speech for {@link #MIGRATION_OVERLAP}, while the parties switch to another member's ports, and
     * then closes the relay.
     */
    void closeAfterMigration();

    /** Closes the relay, unless {@link #closeAfterMigration} has already scheduled that. */
    void close();
}
