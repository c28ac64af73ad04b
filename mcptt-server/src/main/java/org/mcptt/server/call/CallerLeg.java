package org.mcptt.server.call;

import java.util.function.Consumer;

/** The caller's side. */
public interface CallerLeg extends Leg {
    /** Says whom to tell if the caller cancels, hangs up or vanishes. */
    void onEnded(Consumer<Ending> ended);

    void progress(int status);

    void connect(Acceptance acceptance);
}
