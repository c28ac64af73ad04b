package org.mcptt.server.sip.leg;

import java.util.Map;
import java.util.Set;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.call.ReleaseCause;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Warning;

/** Maps the callee's failure response to the call's release cause, which includes the response for the caller. */
final class FailureResponses {
    private static final Set<Integer> RELAYED_STATUSES = Set.of(403, 404, 480, 486, 488);

    /**
     * A 6xx is relayed as a 4xx, because it would stop the caller's core from trying any other destination. Some
     * handsets decline a call with 603.
     */
    private static final Map<Integer, Integer> GLOBAL_FAILURE_TO_4XX = Map.of(600, 486, 603, 480, 604, 404, 606, 488);

    private FailureResponses() {}

    static Headers mcpttWarnings(SipResponse response) {
        return Headers.NONE.with(
                "Warning",
                response.warnings().stream()
                        .filter(warning -> warning.mcpttCode().isPresent())
                        .limit(4)
                        .map(Warning::toString)
                        .toList());
    }

    static ReleaseCause of(SipResponse response, boolean fromPartner, String agent) {
        String who = fromPartner ? "the partner system" : "the callee";
        if (response.isLocal()) {
            return ReleaseCause.of(Outcome.FAILED, who + " cannot be reached: " + response.reason());
        }
        int status = GLOBAL_FAILURE_TO_4XX.getOrDefault(response.status(), response.status());
        Headers warnings = mcpttWarnings(response);
        String reason = who + " answered " + response.status() + " "
                + response.warnings().stream()
                        .findFirst()
                        .map(warning -> "(" + warning.text() + ")")
                        .orElse(response.reason());
        if (response.status() == 603 && warnings.first("Warning").isEmpty()) {
            return ReleaseCause.of(Outcome.REJECTED, reason, McpttWarning.DECLINED.response(agent));
        }
        return RELAYED_STATUSES.contains(status)
                ? ReleaseCause.of(
                        ReleaseCause.redirects(response) ? Outcome.REDIRECTED : Outcome.REJECTED,
                        reason,
                        SipResponse.of(status).with(warnings))
                : ReleaseCause.of(Outcome.FAILED, reason);
    }
}
