package org.mcptt.server.call;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.server.Party;
import org.mcptt.server.identity.registry.Binding;
import org.mcptt.server.media.CallMedia;
import org.mcptt.server.support.WireName;
import org.mcptt.sip.dialog.SessionState;
import org.mcptt.sip.transport.Hop;

/** An established call as plain data, from which another member can go on with it. */
@WireName("CallState")
public record CallState(
        CallAttemptState attempt,
        CalledParty invitee,
        Instant answered,
        LegState caller,
        LegState callee,
        CallMedia.State media) {

    /**
     * One party's side.
     *
     * @param binding null for a partner's user
     * @param session null for a leg over a pre-established session
     * @param callId of its own session or of the pre-established one, as is {@code localTag}
     */
    @WireName("CallStateLegState")
    public record LegState(
            @Nullable Binding binding, @Nullable SessionState session, String callId, String localTag, Hop hop) {}

    public LegState leg(Party party) {
        return party == Party.CALLER ? caller : callee;
    }
}
