package org.mcptt.server.call.setup;

import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.CalleeLegDecorator;
import org.mcptt.server.call.CommencementMode;
import org.mcptt.server.call.ReleaseCause;
import org.mcptt.server.identity.profile.Right;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.sip.message.SipResponse;

/**
 * The leg to a partner's user, for a caller who asked for no commencement mode and may not make a manual call. Only the
 * partner knows the callee's setting, so its 180 is the first sign that the call is manual. The call is then refused.
 */
final class AutomaticOnlyLeg extends CalleeLegDecorator {
    private static final int RINGING = 180;

    private final String callerId;
    private final String agent;

    private AutomaticOnlyLeg(CalleeLeg inner, CallRequest request) {
        super(inner);
        this.callerId = request.callerId();
        this.agent = request.agent();
    }

    /** Wraps the leg if the partner decides the mode and the caller may not make a manual call. */
    static CalleeLeg ifNeeded(CalleeLeg leg, RoutingDecision decision) {
        CallRequest request = decision.request();
        boolean needed = decision.commencement() == CommencementMode.UNSPECIFIED
                && request.needs(SetupCheck.MODE_RIGHT)
                && request.caller()
                        .filter(caller -> !caller.may(Right.MANUAL_COMMENCEMENT))
                        .isPresent();
        return needed ? new AutomaticOnlyLeg(leg, request) : leg;
    }

    @Override
    public void progress(SipResponse provisional) {
        if (provisional.status() == RINGING) {
            ended(ReleaseCause.refused(
                    McpttWarning.NO_MANUAL.because("the partner's user is ringing, and " + callerId
                            + " lacks the right " + Right.MANUAL_COMMENCEMENT),
                    agent));
        } else {
            super.progress(provisional);
        }
    }
}
