package org.mcptt.floor.offnetwork;

import org.mcptt.floor.packet.FloorMessage;
import org.mcptt.floor.packet.FloorMessage.FloorDeny;
import org.mcptt.floor.packet.FloorMessage.FloorGranted;
import org.mcptt.floor.packet.FloorMessage.FloorQueuePositionInfo;
import org.mcptt.floor.packet.FloorMessage.FloorRelease;
import org.mcptt.floor.packet.FloorMessage.FloorRequest;
import org.mcptt.floor.packet.FloorMessage.FloorTaken;
import org.mcptt.floor.packet.FloorPacket;
import org.mcptt.floor.participant.ParticipantListener;

/** Writes the messages. The User ID is the sender's in Request, Release and Taken, and otherwise the requester's. */
final class Sidelink {
    final long ssrc;
    boolean emergency;

    private final OffNetworkTerms terms;
    private final ParticipantListener listener;

    Sidelink(long ssrc, OffNetworkTerms terms, ParticipantListener listener) {
        this.ssrc = ssrc;
        this.terms = terms;
        this.listener = listener;
    }

    void request(int priority) {
        send(
                new FloorRequest(priority),
                terms.user(),
                indicator() | (terms.queueing() ? FloorPacket.QUEUEING_SUPPORTED : 0));
    }

    void grantToSelf() {
        send(grant(rank(0)), terms.user(), indicator());
    }

    void grantTo(Rank requester) {
        send(grant(requester), terms.peer(), indicator());
    }

    void deny() {
        send(new FloorDeny(FloorDeny.ANOTHER_HAS_PERMISSION), terms.peer(), 0);
    }

    void queuePosition(Rank requester) {
        send(new FloorQueuePositionInfo(1, requester.priority()), terms.peer(), 0);
    }

    void taken() {
        send(new FloorTaken(null, null, null, ssrc), terms.user(), indicator());
    }

    void release() {
        send(new FloorRelease(), terms.user(), 0);
    }

    Rank rank(int priority) {
        return new Rank(emergency, priority, ssrc);
    }

    FloorGranted grant(Rank requester) {
        return new FloorGranted(terms.timers().turnSeconds(), requester.priority(), requester.ssrc());
    }

    private int indicator() {
        return emergency ? FloorPacket.EMERGENCY_CALL : FloorPacket.NORMAL_CALL;
    }

    private void send(FloorMessage message, String user, int indicator) {
        listener.send(new FloorPacket(ssrc, false, message, indicator, null, user));
    }
}
