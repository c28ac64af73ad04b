package org.mcptt.server.media;

import java.net.InetAddress;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.ice.IceCredentials;
import org.mcptt.floor.relay.MediaPeer;
import org.mcptt.floor.relay.RelayStatistics;
import org.mcptt.floor.server.FloorMember;
import org.mcptt.floor.server.Party;

/** One call's relay. The methods are those of {@link org.mcptt.floor.relay.Relay}. */
public interface MediaPath {
    /** Where one party sends to. RTCP is on the port after RTP. */
    record Ports(InetAddress address, int rtp, int floor) {}

    Ports ports(Party party);

    void peer(Party party, MediaPeer peer);

    /** With no credentials, the party does not use ICE. */
    void ice(Party party, @Nullable IceCredentials local, @Nullable String remoteUfrag);

    void startWithoutFloorControl();

    void startWithFloorControl(FloorMember caller, FloorMember callee, @Nullable Party firstTurn);

    void startTransparent(@Nullable Long callerFloorSsrc, @Nullable Long calleeFloorSsrc);

    void member(Party party, FloorMember member);

    OptionalLong lastHeardNs(Party party);

    RelayStatistics statistics();

    void close();
}
