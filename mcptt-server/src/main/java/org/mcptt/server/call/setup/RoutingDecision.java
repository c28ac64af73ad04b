package org.mcptt.server.call.setup;

import java.util.Optional;
import org.mcptt.server.call.CommencementMode;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;

/**
 * The result of the MCPTT functions: whom to invite, at which destination, and in which commencement mode.
 *
 * @param commencement the mode for the callee, which is unspecified only if the destination is a partner system
 */
public record RoutingDecision(
        CallRequest request, String calleeId, Destination destination, CommencementMode commencement) {
    /** Returns the callee's user and device, or empty if the callee belongs to a partner system. */
    public Optional<Destination.Local> local() {
        return destination instanceof Destination.Local local ? Optional.of(local) : Optional.empty();
    }

    /** Returns why this commencement mode was chosen, as text for the operator. */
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

    /**
     * Returns the headers and bodies for the callee's INVITE, except those of the commencement mode. The callee is named
     * in two elements, because some clients read nothing of a body that has no {@code mcptt-called-party-id}.
     */
    public Extras extras() {
        return request.onward()
                .with(McpttInfo.Element.REQUEST_URI, calleeId)
                .with(McpttInfo.Element.CALLED_PARTY_ID, calleeId)
                .with(McpttInfo.Element.CALLING_USER_ID, request.callerId());
    }
}
