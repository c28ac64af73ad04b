package org.mcptt.server.call;

/**
 * The callee's side until the answer, which owns the media and the callee's seat. A service may put a leg of its own around
 * others. The call then goes on with the innermost, which the acceptance names.
 */
public interface CalleeLeg {

    /** What becomes of the invitation. Nothing but progress is reported from within {@link #invite}. */
    interface Events extends Leg.Events {

        void progress(int status);

        void accepted(CalleeAnswer calleeAnswer);
    }

    void invite(Events events);

    /** Who is, or was last, invited. */
    CalledParty calledParty();

    /** As {@link Leg#release}. */
    void release(ReleaseCause cause);
}
