package org.mcptt.server.call;

import org.mcptt.floor.server.Party;
import org.mcptt.server.media.CallMedia;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.sdp.Sdp;

/**
 * The result of the callee's answer, with what is needed to answer the caller.
 *
 * @param leg the callee's own leg, without the decorators that services have wrapped around it
 * @param answer the SDP answer for the caller
 * @param extras the headers and bodies to add to the caller's 200
 * @param calleeInfo the mcptt-info that the callee sent; none of it reaches the caller unless a service copies it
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

    /** Returns a copy that tells the caller who answered. */
    public CalleeAnswer withCalledPartyId() {
        return with(McpttInfo.Element.CALLED_PARTY_ID, calleeId());
    }
}
