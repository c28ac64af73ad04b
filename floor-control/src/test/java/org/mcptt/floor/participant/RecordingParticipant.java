package org.mcptt.floor.participant;

import java.util.ArrayList;
import java.util.List;
import org.mcptt.floor.packet.FloorMessage;
import org.mcptt.floor.packet.FloorMessage.FloorDeny;
import org.mcptt.floor.packet.FloorMessage.FloorGranted;
import org.mcptt.floor.packet.FloorMessage.FloorQueuePositionInfo;
import org.mcptt.floor.packet.FloorMessage.FloorRevoke;
import org.mcptt.floor.packet.FloorMessage.FloorTaken;
import org.mcptt.floor.packet.FloorMessageType;
import org.mcptt.floor.packet.FloorPacket;

/** A floor participant on a fake clock. It records the packets that it sends and the events that it reports. */
final class RecordingParticipant implements ParticipantListener {
    static final long SSRC = 11;

    final FloorParticipant floor = new FloorParticipant(SSRC, ParticipantTimers.DEFAULT, this);
    final List<FloorPacket> packets = new ArrayList<>();
    final List<String> events = new ArrayList<>();
    long nowNs;

    void start(FloorTerms.Opening opening) {
        floor.start(new FloorTerms(opening, 5, null, null), nowNs);
    }

    void clearRecorded() {
        packets.clear();
        events.clear();
    }

    void receive(FloorMessage message) {
        floor.receive(new FloorPacket(99, message), nowNs);
    }

    void press() {
        floor.press(nowNs);
    }

    void release() {
        floor.release(nowNs);
    }

    void elapse(long millis) {
        nowNs += millis * 1_000_000;
        floor.advance(nowNs);
    }

    List<FloorMessage> sent() {
        return packets.stream().map(FloorPacket::message).toList();
    }

    @Override
    public void send(FloorPacket packet) {
        packets.add(packet);
    }

    @Override
    public void granted(FloorGranted grant) {
        events.add("granted");
    }

    @Override
    public void grantOffered(FloorGranted grant) {
        events.add("offered");
    }

    @Override
    public void taken(FloorTaken taken) {
        events.add("taken by " + taken.grantedParty());
    }

    @Override
    public void idle() {
        events.add("idle");
    }

    @Override
    public void denied(FloorDeny deny) {
        events.add("denied: " + deny.reason());
    }

    @Override
    public void revoked(FloorRevoke revoke) {
        events.add("revoked: " + revoke.reason());
    }

    @Override
    public void queued(FloorQueuePositionInfo position) {
        events.add("queued " + position.position());
    }

    @Override
    public void timedOut(FloorMessageType unanswered) {
        events.add("timed out: " + unanswered.displayName());
    }
}
