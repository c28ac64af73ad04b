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

/** A participant on a fake clock, with what it has sent and what its user was told. */
final class Handset implements ParticipantListener {
    static final long SSRC = 11;

    final FloorParticipant floor = new FloorParticipant(SSRC, ParticipantTimers.DEFAULT, this);
    final List<FloorPacket> packets = new ArrayList<>();
    final List<String> told = new ArrayList<>();
    long nowNs;

    void start(FloorTerms.Opening opening) {
        floor.start(new FloorTerms(opening, 5, null, null), nowNs);
    }

    void forget() {
        packets.clear();
        told.clear();
    }

    void gets(FloorMessage message) {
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
        told.add("granted");
    }

    @Override
    public void grantOffered(FloorGranted grant) {
        told.add("offered");
    }

    @Override
    public void taken(FloorTaken taken) {
        told.add("taken by " + taken.grantedParty());
    }

    @Override
    public void idle() {
        told.add("idle");
    }

    @Override
    public void denied(FloorDeny deny) {
        told.add("denied: " + deny.reason());
    }

    @Override
    public void revoked(FloorRevoke revoke) {
        told.add("revoked: " + revoke.reason());
    }

    @Override
    public void queued(FloorQueuePositionInfo position) {
        told.add("queued " + position.position());
    }

    @Override
    public void timedOut(FloorMessageType unanswered) {
        told.add("timed out: " + unanswered.displayName());
    }
}
