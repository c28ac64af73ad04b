package org.mcptt.server.sip.leg;

import java.util.Map;
import java.util.Set;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.call.ReleaseCause;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Warning;

/** What the caller is told of the callee's final response. */
final class FailureResponses {
    private static final Set<Integer> PASSED_ON = Set.of(403, 404, 480, 486, 488);

    /** A 6xx would stop the caller's core from trying anything else, and 603 is how some handsets decline. */
    private static final Map<Integer, Integer> GLOBAL = Map.of(600, 486, 603, 480, 604, 404, 606, 488);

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
        int status = GLOBAL.getOrDefault(response.status(), response.status());
        Headers warnings = mcpttWarnings(response);
        String reason = who + " answered " + response.status() + " "
                + response.warnings().stream()
                        .findFirst()
                        .map(warning -> "(" + warning.text() + ")")
                        .orElse(response.reason());
        if (response.status() == 603 && warnings.first("Warning").isEmpty()) {
            return ReleaseCause.of(Outcome.REJECTED, reason, McpttWarning.DECLINED.response(agent));
        }
        return PASSED_ON.contains(status)
                ? ReleaseCause.of(
                        ReleaseCause.redirects(response) ? Outcome.REDIRECTED : Outcome.REJECTED,
                        reason,
                        SipResponse.of(status).with(warnings))
                : ReleaseCause.of(Outcome.FAILED, reason);
    }
}
