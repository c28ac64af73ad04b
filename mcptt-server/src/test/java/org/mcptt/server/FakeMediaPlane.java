package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.mcptt.floor.ice.IceCredentials;
import org.mcptt.floor.packet.SessionMessage;
import org.mcptt.floor.packet.SessionPacket;
import org.mcptt.floor.relay.MediaPeer;
import org.mcptt.floor.relay.Reception;
import org.mcptt.floor.relay.RelayStatistics;
import org.mcptt.floor.server.FloorMember;
import org.mcptt.floor.server.Party;
import org.mcptt.server.media.MediaPath;
import org.mcptt.server.media.MediaPlane;
import org.mcptt.server.wire.Ports;
import org.mcptt.sip.time.Scheduler;

/** A media plane without sockets, which records what the server tells each relay. */
final class FakeMediaPlane implements MediaPlane {
    final List<Path> paths = new ArrayList<>();
    int capacity = Integer.MAX_VALUE;
    boolean onlyForEmergencies;

    static final class Path implements MediaPath {
        final Map<Party, MediaPeer> peers = new EnumMap<>(Party.class);
        final Map<Party, FloorMember> members = new EnumMap<>(Party.class);
        final Map<Party, String> ice = new EnumMap<>(Party.class);
        final Set<Party> talking = EnumSet.noneOf(Party.class);
        final Set<Party> emergencies = EnumSet.noneOf(Party.class);
        final List<String> implicitRequests = new ArrayList<>();
        final Deque<SessionMessage> sent = new ArrayDeque<>();
        BiConsumer<Party, SessionPacket> sessionControl;
        Scheduler clock;
        Runnable inactive;
        Runnable floorChanged;
        Party holder;
        String started;
        Runnable onMigrationClose = () -> {};
        boolean closed;

        @Override
        public Ports ports(Party party) {
            int rtp = party == Party.CALLER ? 20000 : 20004;
            return new Ports(InetAddress.getLoopbackAddress(), InetAddress.getLoopbackAddress(), rtp, rtp + 2);
        }

        @Override
        public void peer(Party party, MediaPeer peer) {
            peers.put(party, peer);
        }

        @Override
        public void ice(Party party, IceCredentials local, String remoteUfrag) {
            ice.put(party, local == null ? null : local.ufrag() + ":" + remoteUfrag);
        }

        @Override
        public void startWithoutFloorControl() {
            start("no floor control");
        }

        @Override
        public void startWithFloorControl(FloorMember caller, FloorMember callee, Party firstTurn) {
            members.put(Party.CALLER, caller);
            members.put(Party.CALLEE, callee);
            holder = firstTurn;
            start("first turn: " + firstTurn);
        }

        @Override
        public void startTransparent(Long callerFloorSsrc, Long calleeFloorSsrc) {
            start("transparent");
        }

        private void start(String how) {
            assertThat(started).as("started before").isNull();
            started = how;
        }

        @Override
        public void member(Party party, FloorMember member) {
            members.put(party, member);
        }

        @Override
        public void emergency(Party party, boolean emergency) {
            if (emergency) {
                emergencies.add(party);
            } else {
                emergencies.remove(party);
            }
        }

        @Override
        public void implicitRequest(Party party) {
            implicitRequests.add(party + (emergencies.contains(party) ? " in emergency" : ""));
        }

        @Override
        public void send(Party to, SessionPacket packet) {
            assertThat(packet.ackRequired()).isTrue();
            sent.add(packet.message());
        }

        @Override
        public void onSessionControl(BiConsumer<Party, SessionPacket> listener) {
            sessionControl = listener;
        }

        @Override
        public OptionalLong lastHeardNs(Party party) {
            return talking.contains(party) ? OptionalLong.of(clock.nanoTime()) : OptionalLong.empty();
        }

        @Override
        public void trace(Party party, String callId) {}

        @Override
        public void clockRates(Map<Integer, Integer> hertz) {}

        @Override
        public Optional<Party> holder() {
            return Optional.ofNullable(holder);
        }

        @Override
        public void onFloorChanged(Runnable listener) {
            floorChanged = listener;
        }

        @Override
        public Reception reception(Party from) {
            return Reception.PERFECT;
        }

        @Override
        public RelayStatistics statistics() {
            return new RelayStatistics(0, 0, 0, 0);
        }

        @Override
        public void closeAfterMigration() {
            onMigrationClose.run();
            closed = true;
        }

        @Override
        public void close() {
            closed = true;
        }
    }

    Path last() {
        return paths.get(paths.size() - 1);
    }

    @Override
    public Optional<MediaPath> open(
            Scheduler owner, Function<Party, Optional<InetAddress>> peers, boolean emergency, Runnable inactive) {
        if (portsInUse() + 6 > capacity || (onlyForEmergencies && !emergency)) {
            return Optional.empty();
        }
        Path path = new Path();
        path.clock = owner;
        path.inactive = inactive;
        paths.add(path);
        return Optional.of(path);
    }

    @Override
    public int portsInUse() {
        return 6 * (int) paths.stream().filter(path -> !path.closed).count();
    }

    @Override
    public long packetsRelayed() {
        return 0;
    }

    @Override
    public long packetsDropped() {
        return 0;
    }
}
