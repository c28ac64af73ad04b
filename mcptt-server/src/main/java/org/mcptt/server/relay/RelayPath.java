package org.mcptt.server.relay;

import java.net.InetAddress;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.ice.IceCredentials;
import org.mcptt.floor.relay.LegPorts;
import org.mcptt.floor.relay.MediaPeer;
import org.mcptt.floor.relay.Relay;
import org.mcptt.floor.relay.RelayStatistics;
import org.mcptt.floor.server.FloorMember;
import org.mcptt.floor.server.Party;
import org.mcptt.server.media.MediaPath;

/** A relay and the addresses that its ports are known by. */
record RelayPath(Relay relay, Loan caller, Loan callee) implements MediaPath {
    record Loan(LegPorts ports, InetAddress advertised) {}

    @Override
    public Ports ports(Party party) {
        Loan loan = party == Party.CALLER ? caller : callee;
        return new Ports(loan.advertised(), loan.ports().rtp(), loan.ports().floor());
    }

    @Override
    public void peer(Party party, MediaPeer peer) {
        relay.peer(party, peer);
    }

    @Override
    public void ice(Party party, @Nullable IceCredentials local, @Nullable String remoteUfrag) {
        if (local == null) {
            relay.withoutIce(party);
        } else {
            relay.ice(party, local, remoteUfrag);
        }
    }

    @Override
    public void startWithoutFloorControl() {
        relay.startWithoutFloorControl();
    }

    @Override
    public void startWithFloorControl(FloorMember calling, FloorMember called, @Nullable Party firstTurn) {
        relay.startWithFloorControl(calling, called, firstTurn);
    }

    @Override
    public void startTransparent(@Nullable Long callerFloorSsrc, @Nullable Long calleeFloorSsrc) {
        relay.startTransparent(callerFloorSsrc, calleeFloorSsrc);
    }

    @Override
    public void member(Party party, FloorMember member) {
        relay.member(party, member);
    }

    @Override
    public OptionalLong lastHeardNs(Party party) {
        return relay.lastHeardNs(party);
    }

    @Override
    public RelayStatistics statistics() {
        return relay.statistics();
    }

    @Override
    public void close() {
        relay.close();
    }
}
