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

/** One call's relay. The methods are those of {@link org.mcptt.floor.relay.Relay}. */
public interface MediaPath {
    /**
     * Where one party sends to. RTCP is on the port after RTP.
     *
     * @param local the address for a sender on this host, which a NAT in front of it does not concern
     */
    record Ports(InetAddress address, InetAddress local, int rtp, int floor) {}

    Duration MIGRATION_OVERLAP = Duration.ofSeconds(3);

    Ports ports(Party party);

    void peer(Party party, MediaPeer peer);

    /** With no credentials, the party does not use ICE. */
    void ice(Party party, @Nullable IceCredentials local, @Nullable String remoteUfrag);

    void startWithoutFloorControl();

    void startWithFloorControl(FloorMember caller, FloorMember callee, @Nullable Party firstTurn);

    void startTransparent(@Nullable Long callerFloorSsrc, @Nullable Long calleeFloorSsrc);

    void member(Party party, FloorMember member);

    void emergency(Party party, boolean emergency);

    void send(Party to, SessionPacket packet);

    /** Says who hears the session call control that comes to a transparent relay. */
    void onSessionControl(BiConsumer<Party, SessionPacket> listener);

    OptionalLong lastHeardNs(Party party);

    /** Keeps the party's floor messages under its leg's Call-ID, if traces are on. */
    void trace(Party party, String callId);

    void clockRates(Map<Integer, Integer> hertz);

    Optional<Party> holder();

    /** Says who hears that a turn has begun or ended. It must not call back. */
    void onFloorChanged(Runnable listener);

    Reception reception(Party from);

    RelayStatistics statistics();

    /** Keeps speech going for {@link #MIGRATION_OVERLAP}, while the parties move to another member's ports, and then closes itself. */
    void closeAfterMigration();

    /** Does nothing while it fades. */
    void close();
}
