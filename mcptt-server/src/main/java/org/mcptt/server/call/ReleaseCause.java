package org.mcptt.server.call;

import org.mcptt.server.support.McpttWarning;
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipResponse;

/**
 * Why a call is released, and what each party is told.
 *
 * @param reason the explanation for the operator
 * @param response the final response for a caller whose request is still unanswered
 * @param byeExtras the headers and mcptt-info to add to a BYE
 */
public record ReleaseCause(Outcome outcome, String reason, SipResponse response, Extras byeExtras) {
    /** Returns a cause whose response is a plain 480, which does not reveal the reason to the caller. */
    public static ReleaseCause of(Outcome outcome, String reason) {
        return of(outcome, reason, SipResponse.of(480));
    }

    public static ReleaseCause of(Outcome outcome, String reason, SipResponse response) {
        return new ReleaseCause(outcome, reason, response, Extras.NONE);
    }

    public static ReleaseCause byOperator(String reason) {
        return of(Outcome.ENDED, reason).withReleaseReason("administrator-action");
    }

    public static ReleaseCause refused(Refusal refusal, String agent) {
        SipResponse response = refusal.response(agent);
        return of(redirects(response) ? Outcome.REDIRECTED : Outcome.REFUSED, refusal.reason(), response);
    }

    /** Returns whether a failure response asks the caller's client to call someone else. */
    public static boolean redirects(SipResponse response) {
        return response.status() == 300 || McpttWarning.FORWARDED.isIn(response);
    }

    public ReleaseCause withReleaseReason(String releaseReason) {
        return new ReleaseCause(
                outcome, reason, response, byeExtras.with(McpttInfo.Element.RELEASE_REASON, releaseReason));
    }

    public ReleaseCause with(Headers headers) {
        return new ReleaseCause(outcome, reason, response, byeExtras.with(headers));
    }
}
