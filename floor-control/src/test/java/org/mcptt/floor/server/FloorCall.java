package org.mcptt.floor.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.mcptt.floor.packet.FloorMessage;
import org.mcptt.floor.packet.FloorMessage.FloorGranted;
import org.mcptt.floor.packet.FloorMessage.FloorRelease;
import org.mcptt.floor.packet.FloorMessage.FloorRequest;
import org.mcptt.floor.packet.FloorMessage.FloorTaken;
import org.mcptt.floor.packet.FloorPacket;

/** A floor control server on a fake clock. It records what the server sends to each party. */
final class FloorCall implements FloorControlServer.Output {
    static final String ALICE = "sip:alice@example.org";
    static final String BOB = "sip:bob@example.org";
    static final long SSRC = 77;
    /** The audio SSRC that both parties signal, unless a test gives its own members. */
    static final long AUDIO = 2002;

    final FloorControlServer server;
    final List<Party> holders = new ArrayList<>();
    /** The clock starts negative, as System.nanoTime may. */
    long nowNs = -5_000_000_000L;

    int inactivities;

    private final Map<Party, List<FloorPacket>> sent =
            Map.of(Party.CALLER, new ArrayList<>(), Party.CALLEE, new ArrayList<>());

    FloorCall(FloorPolicy policy, FloorMember caller, FloorMember callee) {
        server = new FloorControlServer(policy, caller, callee, SSRC, this);
    }

    FloorCall(boolean queueing, int maxPriority) {
        this(
                FloorPolicy.DEFAULT,
                new FloorMember(ALICE, queueing, maxPriority, null, AUDIO),
                new FloorMember(BOB, queueing, maxPriority, null, AUDIO));
    }

    /** Starts the call and forgets the opening messages. */
    FloorCall started(Party firstTurn) {
        server.start(firstTurn, nowNs);
        return clearRecorded();
    }

    FloorCall clearRecorded() {
        sent.values().forEach(List::clear);
        return this;
    }

    boolean from(Party party, FloorMessage message) {
        return from(party, new FloorPacket(1, message));
    }

    boolean from(Party party, FloorPacket packet) {
        return server.receive(party, packet, nowNs);
    }

    void requests(Party party, Integer priority) {
        from(party, new FloorRequest(priority));
    }

    void releases(Party party) {
        from(party, new FloorRelease());
    }

    /** Sends one RTP packet, and returns whether it is forwarded. */
    boolean sendRtp(Party party) {
        return server.media(party, nowNs);
    }

    /** Sends an RTP packet every 20 ms for the given time, and asserts that each is forwarded. */
    void talkAndAssertForwarded(Party party, int millis) {
        for (int at = 0; at < millis; at += 20) {
            assertThat(sendRtp(party)).as("heard after %d ms", at).isTrue();
            elapse(20);
        }
    }

    void elapse(long millis) {
        nowNs += millis * 1_000_000;
        server.advance(nowNs);
    }

    List<FloorPacket> packetsTo(Party party) {
        List<FloorPacket> packets = List.copyOf(sent.get(party));
        sent.get(party).clear();
        return packets;
    }

    /** Returns the messages sent to the party since the last call, and forgets them. */
    List<FloorMessage> sentTo(Party party) {
        return packetsTo(party).stream().map(FloorPacket::message).toList();
    }

    static FloorGranted granted(int seconds, int priority) {
        return new FloorGranted(seconds, priority, AUDIO);
    }

    static FloorTaken taken(String talker, int sequence) {
        return new FloorTaken(talker, true, sequence, AUDIO);
    }

    @Override
    public void send(Party to, FloorPacket packet) {
        sent.get(to).add(packet);
    }

    @Override
    public void inactive() {
        inactivities++;
    }

    @Override
    public void holderChanged(Party holder) {
        holders.add(holder);
    }
}
