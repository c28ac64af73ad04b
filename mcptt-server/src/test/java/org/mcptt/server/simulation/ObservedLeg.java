package org.mcptt.server.simulation;

/** The invariant checker's model of one user's leg of a call. */
final class ObservedLeg {
    final ObservedCall call;
    final String user;

    /** The commencement mode that the server signalled to the callee. */
    CallIntent.Mode signalledMode = CallIntent.Mode.NONE;

    boolean inSession;
    boolean showsAlias;
    boolean replacesSession;
    boolean replacesConsultation;
    boolean takesFloorControl = true;

    /** The step at which the callee's acceptance reached the server. */
    int acceptedAtStep = Integer.MAX_VALUE;

    /** The time at which the server confirmed the call to the handset, with a 200, an ACK or a Connect. */
    long confirmedAt = SimulationContext.NEVER;

    /** The time at which the server released the leg, or accepted the handset's request to leave. */
    long endedAt = SimulationContext.NEVER;

    /** True if the server has accepted a REFER that did not name this call but may have ended it. */
    boolean mayHaveLeft;

    /** The times until which the floor messages sent to this leg allow it to talk and to hear. */
    long mayTalkUntil = -1;

    long mayHearUntil = -1;

    ObservedLeg(ObservedCall call, String user) {
        this.call = call;
        this.user = user;
    }

    boolean isCaller() {
        return equals(call.caller);
    }

    boolean isAccepted() {
        return acceptedAtStep != Integer.MAX_VALUE;
    }

    boolean isOver(long now) {
        return endedAt + SimulationContext.TOLERANCE_MS < now;
    }

    void end(long now) {
        endedAt = Math.min(endedAt, now);
    }
}
