package org.mcptt.floor.participant;

import org.mcptt.floor.packet.FloorMessage.FloorDeny;
import org.mcptt.floor.packet.FloorMessage.FloorGranted;
import org.mcptt.floor.packet.FloorMessage.FloorQueuePositionInfo;
import org.mcptt.floor.packet.FloorMessage.FloorRevoke;
import org.mcptt.floor.packet.FloorMessage.FloorTaken;
import org.mcptt.floor.packet.FloorMessageType;
import org.mcptt.floor.packet.FloorPacket;

/** What a {@link FloorParticipant} sends, and tells its user. Every method but {@link #send} may call back into it. */
public interface ParticipantListener {
    void send(FloorPacket packet);

    /** The user may talk. A grant in the SDP answer has no fields. */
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

    /** The server never answered a message of this type, or with GRANTED, the user did not take a queued grant. */
    default void timedOut(FloorMessageType unanswered) {}
}
