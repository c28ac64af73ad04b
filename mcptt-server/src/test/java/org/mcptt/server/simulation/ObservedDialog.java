package org.mcptt.server.simulation;

/**
 * The invariant checker's model of a SIP dialog. A dialog carries one call leg, or successive legs if it is a
 * pre-established session.
 */
final class ObservedDialog {
    final String user;

    /** The current or latest leg. It is null in a session that has had no call. */
    ObservedLeg leg;

    boolean isSession;
    boolean byeSent;
    boolean cancelSent;

    /** The latest re-INVITE that rang the session's user, and the step at which its 200 arrived. */
    SipText ringingReinvite;

    int reinviteAcceptedAtStep = Integer.MAX_VALUE;

    ObservedDialog(String user) {
        this.user = user;
    }

    void end(long now) {
        if (leg != null) {
            leg.end(now);
        }
    }
}
