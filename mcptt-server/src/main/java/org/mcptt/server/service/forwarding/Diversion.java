package org.mcptt.server.service.forwarding;

import org.mcptt.server.call.setup.CallRequest;
import org.mcptt.server.support.WireName;
import org.mcptt.sip.body.McpttInfo;

/**
 * Describes one forwarding of a call: who forwarded it, to whom, and why.
 *
 * @param byId the user who forwards the call
 * @param named the user or alias that the forwarding user gave as the target
 * @param targetId the user to call; empty until an alias is resolved
 * @param reason the value of the {@code forwarding-reason} element
 */
@WireName("Diversion")
record Diversion(String byId, String named, String targetId, String reason) {
    static final String REQUEST_TYPE = "forward-private-call-request";
    static final String IMMEDIATE = "immediate";
    static final String NO_ANSWER = "no-answer";
    static final String MANUAL_INPUT = "manual-input";

    boolean isToAlias() {
        return !named.equals(targetId);
    }

    Diversion to(String holder) {
        return new Diversion(byId, named, holder, reason);
    }

    /**
     * Builds the body of the MESSAGE that asks the caller to call the target. The target is given in two elements,
     * because two clauses of the standard read different ones.
     */
    McpttInfo toInfo(CallRequest request) {
        return McpttInfo.EMPTY
                .with(McpttInfo.Element.REQUEST_URI, request.callerId())
                .with(McpttInfo.Element.CALLING_USER_ID, byId)
                .with(McpttInfo.Element.CALLED_PARTY_ID, targetId)
                .with(McpttInfo.Element.REQUEST_TYPE, REQUEST_TYPE)
                .with(McpttInfo.Element.FORWARDING_REASON, reason)
                .with(McpttInfo.Element.FORWARDED_BY, byId)
                .with(
                        McpttInfo.Element.FORWARDED_BY_ALIAS,
                        request.onward()
                                .info()
                                .get(McpttInfo.Element.CALLED_FUNCTIONAL_ALIAS)
                                .orElse(""))
                .with(McpttInfo.Element.FORWARDING_TARGET_ORIGINAL, named)
                .with(McpttInfo.Element.FORWARDING_TARGET, targetId)
                .with(McpttInfo.Element.FORWARDING_TARGET_IS_ALIAS, isToAlias())
                .with(McpttInfo.Element.CALL_TO_FUNCTIONAL_ALIAS_IND, false);
    }
}
