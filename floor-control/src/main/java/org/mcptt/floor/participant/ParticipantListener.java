package org.mcptt.floor.participant;

import org.mcptt.floor.packet.FloorMessage.FloorDeny;
import org.mcptt.floor.packet.FloorMessage.FloorGranted;
import org.mcptt.floor.packet.FloorMessage.FloorQueuePositionInfo;
import org.mcptt.floor.packet.FloorMessage.FloorRevoke;
import org.mcptt.floor.packet.FloorMessage.FloorTaken;
import org.mcptt.floor.packet.FloorMessageType;
import org.mcptt.floor.packet.FloorPacket;

/**
 * Receives the packets that a {@link FloorParticipant} sends and the events that it reports to its user. Every method
 * except {@link #send} may call back into the participant.
 */
public interface ParticipantListener {
    void send(FloorPacket packet);

    /** The user may talk. If the grant came in the SDP answer, all its fields are null. */
    default void granted(FloorGranted grant) {}

    /** A queued request was granted: {@link FloorParticipant#press} within T132 takes the floor. */
    default void grantOffered(FloorGranted grant) {}

    /** The other party has the floor. Repeats are not reported. */
    default void taken(FloorTaken taken) {}

    /** Nobody has the floor. Repeats are not reported. */
    default void idle() {}

    default void denied(FloorDeny deny) {}

    /** The user must stop talking. The floor is already being released. */
    default void revoked(FloorRevoke revoke) {}

    default void queued(FloorQueuePositionInfo position) {}

    /**
     * The server did not answer a message of this type. GRANTED means that the user did not accept a queued grant in
     * time.
     */
    default void timedOut(FloorMessageType unanswered) {}
}
