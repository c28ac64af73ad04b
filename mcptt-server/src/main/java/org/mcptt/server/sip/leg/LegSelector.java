package org.mcptt.server.sip.leg;

import java.util.Optional;
import java.util.function.Function;
import org.mcptt.server.call.CallAttempt;
import org.mcptt.server.call.CallState;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.sip.transaction.SipEndpoint;

/** A way to reach a callee other than by a new INVITE. */
public interface LegSelector {
    /**
     * A dialog that an INVITE takes the place of (RFC 3891).
     *
     * @param unknown told if the handset no longer knows it
     */
    record Replaced(String header, Runnable unknown) {}

    /** A leg that has sent nothing yet. {@code byInvite} gives the usual one. */
    CalleeLeg select(CalleeLegContext context, Function<Optional<Replaced>, CalleeLeg> byInvite);

    /** For a call that was taken over, if its session was too. */
    Optional<ResumedLeg> resume(
            CallState.LegState state, LegContext context, CallAttempt attempt, SipEndpoint endpoint);
}
