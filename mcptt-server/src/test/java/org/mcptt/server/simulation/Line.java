package org.mcptt.server.simulation;

/** A SIP dialog as the wire shows it: one leg's, or a pre-established session that carries one leg after another. */
final class Line {
    final String user;

    /** Null in a session that has had no call. */
    Leg leg;

    boolean isSession;
    boolean byeSent;
    boolean cancelSent;

    /** The latest re-INVITE that rang the session's user, and the step at which its 200 came. */
    Sip rung;

    int ringAccepted = Integer.MAX_VALUE;

    Line(String user) {
        this.user = user;
    }

    void end(long now) {
        if (leg != null) {
            leg.end(now);
        }
    }
}
