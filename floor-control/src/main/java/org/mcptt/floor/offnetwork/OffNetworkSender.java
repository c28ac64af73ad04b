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

/**
 * Builds and sends off-network floor control messages. The User ID field names the sender in Floor Request, Floor
 * Release and Floor Taken, and the requester in all other messages.
 */
final class OffNetworkSender {
    final long ssrc;
    boolean emergency;

    private final OffNetworkTerms terms;
    private final ParticipantListener listener;

    OffNetworkSender(long ssrc, OffNetworkTerms terms, ParticipantListener listener) {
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

    void grantTo(RequestRank requester) {
        send(grant(requester), terms.peer(), indicator());
    }

    void deny() {
        send(new FloorDeny(FloorDeny.ANOTHER_HAS_PERMISSION), terms.peer(), 0);
    }

    void queuePosition(RequestRank requester) {
        send(new FloorQueuePositionInfo(1, requester.priority()), terms.peer(), 0);
    }

    void taken() {
        send(new FloorTaken(null, null, null, ssrc), terms.user(), indicator());
    }

    void release() {
        send(new FloorRelease(), terms.user(), 0);
    }

    RequestRank rank(int priority) {
        return new RequestRank(emergency, priority, ssrc);
    }

    FloorGranted grant(RequestRank requester) {
        return new FloorGranted(terms.timers().turnSeconds(), requester.priority(), requester.ssrc());
    }

    private int indicator() {
        return emergency ? FloorPacket.EMERGENCY_CALL : FloorPacket.NORMAL_CALL;
    }

    private void send(FloorMessage message, String user, int indicator) {
        listener.send(new FloorPacket(ssrc, false, message, indicator, null, user));
    }
}
