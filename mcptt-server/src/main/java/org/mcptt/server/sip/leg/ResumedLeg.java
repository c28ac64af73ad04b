package org.mcptt.server.sip.leg;

import org.mcptt.server.call.Leg;

/** A leg of a call that this member has taken over from another. */
public interface ResumedLeg extends Leg {

    /**
     * Moves the party's media to the call's new ports, and then runs {@code done}. If that fails, the leg reports that
     * it has ended.
     */
    void redirectMedia(Runnable done);
}
