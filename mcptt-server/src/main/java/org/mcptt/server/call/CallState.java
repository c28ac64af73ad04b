package org.mcptt.server.call;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.server.Party;
import org.mcptt.server.identity.registry.Binding;
import org.mcptt.server.media.CallMedia;
import org.mcptt.server.support.WireName;
import org.mcptt.sip.dialog.SessionState;
import org.mcptt.sip.transport.Hop;

/** The replicated state of an established call, from which another member can resume it. */
@WireName("CallState")
public record CallState(
        CallAttemptState attempt,
        CalledParty invitee,
        Instant answered,
        LegState caller,
        LegState callee,
        CallMedia.State media) {

    /**
     * The replicated state of one party's leg.
     *
     * @param binding the user's binding, or null for a user of a partner system
     * @param session the leg's SIP session, or null if the leg runs over a pre-established session
     * @param callId the Call-ID of the leg's own session, or else of the pre-established one
     * @param localTag our tag in that same dialog
     */
    @WireName("CallStateLegState")
    public record LegState(
            @Nullable Binding binding, @Nullable SessionState session, String callId, String localTag, Hop hop) {}

    public LegState leg(Party party) {
        return party == Party.CALLER ? caller : callee;
    }
}
