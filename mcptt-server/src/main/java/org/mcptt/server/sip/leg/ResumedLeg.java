package org.mcptt.server.sip.leg;

import org.mcptt.server.call.Leg;

/** A leg that another member had. */
public interface ResumedLeg extends Leg {

    /** Joins the party to the call's new ports, and then runs {@code done}. If that fails, the leg reports its end. */
    void redirectMedia(Runnable done);
}
