package org.mcptt.server.call;

import java.util.Optional;

/** The caller's side. */
public interface CallerLeg extends Leg {
    /** The caller's own checks have passed. A partner's caller has no seat here. */
    void admit(Optional<CallSlot> slot);

    void progress(int status);

    /** Tells the caller, and runs {@code ready} once floor messages and speech may follow. */
    void connect(CalleeAnswer calleeAnswer, Runnable ready);
}
