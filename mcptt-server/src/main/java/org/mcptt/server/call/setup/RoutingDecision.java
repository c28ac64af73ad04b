package org.mcptt.server.call.setup;

import java.util.Optional;
import org.mcptt.server.call.CommencementMode;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;

/**
 * What the roles decided: whom to invite, where, and how.
 *
 * @param commencement unspecified only towards a partner
 */
public record RoutingDecision(
        CallRequest request, String calleeId, Destination destination, CommencementMode commencement) {
    /** Absent if the callee is a partner's user. */
    public Optional<Destination.Local> local() {
        return destination instanceof Destination.Local local ? Optional.of(local) : Optional.empty();
    }

    /** Why that commencement, in an operator's words. */
    public String modeReason() {
        return switch (request.requestedMode()) {
            case AUTOMATIC, MANUAL -> "the caller asked for it";
            case FORCED -> "the caller forced it";
            case FORCED_MANUAL -> "a first-to-answer call always rings";
            case UNSPECIFIED ->
                local().map(callee -> callee.device().binding().answerMode().isPresent()
                                ? "the called device is set to it"
                                : "no mode was asked for, and the device has published none")
                        .orElse("left to the partner system");
        };
    }

    /** What the callee is told, but for the mode. */
    public Extras extras() {
        return request.onward()
                .with(McpttInfo.Element.REQUEST_URI, calleeId)
                .with(McpttInfo.Element.CALLING_USER_ID, request.callerId());
    }
}
