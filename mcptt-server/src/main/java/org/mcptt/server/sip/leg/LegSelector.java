package org.mcptt.server.sip.leg;

import java.util.Optional;
import org.mcptt.server.call.CallAttempt;
import org.mcptt.server.call.CallState;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.sip.transaction.SipEndpoint;

/** Finds the pre-established session, if any, that a leg should use. A call without one gets an {@link OutgoingLeg}. */
public interface LegSelector {

    /** How a call uses the callee's pre-established session. */
    sealed interface SessionUse {}

    /** The call runs over the session, on this leg, which has sent nothing yet. */
    record OverSession(CalleeLeg leg) implements SessionUse {}

    /**
     * The call needs a new INVITE, which replaces the session (RFC 3891).
     *
     * @param header the value of the Replaces header
     * @param onUnknown runs if the handset answers that it no longer knows the session
     */
    record ReplacingSession(String header, Runnable onUnknown) implements SessionUse {}

    /** Returns empty if the callee has no session that suits the call. */
    Optional<SessionUse> select(CalleeLegContext context);

    /** Restores a leg of a call that was taken over. Returns empty if its session was not taken over too. */
    Optional<ResumedLeg> resume(
            CallState.LegState state, LegContext context, CallAttempt attempt, SipEndpoint endpoint);
}
