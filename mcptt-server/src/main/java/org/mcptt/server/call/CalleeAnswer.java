package org.mcptt.server.call;

import org.mcptt.floor.server.Party;
import org.mcptt.server.media.CallMedia;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.sdp.Sdp;

/**
 * The callee has answered.
 *
 * @param leg the callee's own, without those that services have put around it
 * @param answer for the caller
 * @param extras for the caller's 200
 * @param calleeInfo the callee's own mcptt-info, of which nothing is passed on unless a service does so
 */
public record CalleeAnswer(Leg leg, CallMedia media, Sdp answer, Extras extras, McpttInfo calleeInfo) {
    public String calleeId() {
        return media.idOf(Party.CALLEE);
    }

    public CalleeAnswer with(Headers headers) {
        return new CalleeAnswer(leg, media, answer, extras.with(headers), calleeInfo);
    }

    public CalleeAnswer with(McpttInfo.Element element, String value) {
        return new CalleeAnswer(leg, media, answer, extras.with(element, value), calleeInfo);
    }

    /** Tells the caller who answered. */
    public CalleeAnswer withCalledPartyId() {
        return with(McpttInfo.Element.CALLED_PARTY_ID, calleeId());
    }
}
