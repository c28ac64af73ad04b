package org.mcptt.server.call;

/** The callee's side, which owns the media and the callee's busy mark. */
public interface CalleeLeg extends Leg {
    /** What becomes of the invitation. Nothing is reported from within {@link #invite}. */
    interface Events {
        void progress(int status);

        void accepted(Acceptance acceptance);

        /** Before or after acceptance. The leg still needs its release. */
        void ended(Ending ending);
    }

    void invite(Events events);

    /** Who is, or was last, invited. */
    Invitee invitee();
}
