package org.mcptt.server.simulation;

/** One user's part in a call, as the wire shows it. */
final class Leg {
    final Call call;
    final String user;

    /** How the callee was told to answer. */
    Order.Mode told = Order.Mode.NONE;

    boolean inSession;
    boolean showsAlias;
    boolean replacesSession;
    boolean replacesConsultation;
    boolean takesFloorControl = true;

    /** The step at which the callee's acceptance reached the server. */
    int accepted = Integer.MAX_VALUE;

    /** When the server told the handset that it is in the call: by 200, ACK or Connect. */
    long confirmed = World.NEVER;

    /** When the server told the handset that it is not, or agreed that it has left. */
    long ended = World.NEVER;

    /** The server has accepted a REFER that did not name this call, but may have put an end to it. */
    boolean mayHaveLeft;

    /** Until when the floor messages that it was sent let it talk, and let it hear. */
    long talksUntil = -1;

    long hearsUntil = -1;

    Leg(Call call, String user) {
        this.call = call;
        this.user = user;
    }

    boolean isCaller() {
        return equals(call.caller);
    }

    boolean isAccepted() {
        return accepted != Integer.MAX_VALUE;
    }

    boolean isOver(long now) {
        return ended + World.SLACK < now;
    }

    void end(long now) {
        ended = Math.min(ended, now);
    }
}
