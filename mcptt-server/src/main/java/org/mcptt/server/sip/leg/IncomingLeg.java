package org.mcptt.server.sip.leg;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.server.Party;
import org.mcptt.server.call.CallAttempt;
import org.mcptt.server.call.CallSlot;
import org.mcptt.server.call.CalleeAnswer;
import org.mcptt.server.call.CallerLeg;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.call.ReleaseCause;
import org.mcptt.server.identity.trust.RequestOrigin;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.dialog.IncomingInvite;
import org.mcptt.sip.dialog.LocalParty;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.transaction.ServerTransaction;

/** The INVITE of a caller, or of a caller's system. */
public final class IncomingLeg extends SipLeg implements CallerLeg {
    private final LegContext context;

    private final Headers asserted;
    private @Nullable IncomingInvite invite;
    private int lastProgress;

    private IncomingLeg(LegContext context, IncomingInvite invite, String identity) {
        super(context);
        this.context = context;
        this.invite = invite;
        this.asserted = Headers.of("P-Asserted-Identity", "<" + identity + ">");
        invite.onWithdrawn(
                () -> context.reportEnd(ReleaseCause.of(Outcome.CANCELLED, "the caller gave up", SipResponse.of(487))));
    }

    /** With {@code identity} as our public service identity. Throws {@link BadMessageException} if no session could come of it. */
    public static CallerLeg of(
            ServerTransaction transaction, CallAttempt attempt, RequestOrigin origin, String identity) {
        String contact =
                SessionIdentity.contact(SessionIdentity.of(transaction.source().local(), attempt));
        return new IncomingLeg(
                new LegContext(Party.CALLER),
                new IncomingInvite(transaction, new LocalParty(contact, origin.trusts())),
                identity);
    }

    @Override
    public void admit(Optional<CallSlot> slot) {
        context.holdSlot(slot);
    }

    @Override
    public void progress(int status) {
        if (status != lastProgress || status == 181) {
            lastProgress = status;
            requireNonNull(invite).progress(SipResponse.of(status).with(asserted));
        }
    }

    @Override
    public void connect(CalleeAnswer calleeAnswer, Runnable ready) {
        Extras extras = calleeAnswer.extras();
        IncomingInvite waiting = requireNonNull(invite);
        context.connected(calleeAnswer.media(), waiting.request().callId());
        context.media().trace(waiting.request().callId());
        established(waiting.accept(asserted.with(extras.headers()), calleeAnswer.answer(), extras.bodies(), this));
        invite = null;
        ready.run();
    }

    @Override
    void abandon(ReleaseCause cause) {
        requireNonNull(invite).reject(cause.response());
    }
}
