package org.mcptt.server.call;

import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.SipResponse;

/**
 * Why a call is released.
 *
 * @param reason in an operator's words
 * @param response what a caller who is still waiting gets
 * @param info what a party who gets a BYE is told
 */
public record Ending(Outcome outcome, String reason, SipResponse response, McpttInfo info) {
    /** With a 480 that gives nothing away. */
    public static Ending of(Outcome outcome, String reason) {
        return of(outcome, reason, SipResponse.of(480));
    }

    public static Ending of(Outcome outcome, String reason, SipResponse response) {
        return new Ending(outcome, reason, response, McpttInfo.EMPTY);
    }

    public Ending withReleaseReason(String releaseReason) {
        return new Ending(outcome, reason, response, info.with(McpttInfo.Element.RELEASE_REASON, releaseReason));
    }
}
