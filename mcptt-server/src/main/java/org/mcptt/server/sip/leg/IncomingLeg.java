package org.mcptt.server.sip.leg;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.server.Party;
import org.mcptt.server.call.AnswerState;
import org.mcptt.server.call.CallAttempt;
import org.mcptt.server.call.CallSlot;
import org.mcptt.server.call.CalleeAnswer;
import org.mcptt.server.call.CallerLeg;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.call.ReleaseCause;
import org.mcptt.server.sip.flow.RemoteParty;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.dialog.IncomingInvite;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.transaction.ServerTransaction;

/** The caller's leg of an on-demand call. It is the UAS for the INVITE from the caller or from the caller's system. */
public final class IncomingLeg extends SipLeg implements CallerLeg {
    private final LegContext context;

    private final Headers assertedIdentity;
    private @Nullable IncomingInvite invite;
    private int lastProgress;
    private Optional<AnswerState> lastAnswerState = Optional.empty();

    private IncomingLeg(LegContext context, IncomingInvite invite, String identity) {
        super(context);
        this.context = context;
        this.invite = invite;
        this.assertedIdentity = Headers.of("P-Asserted-Identity", "<" + identity + ">");
        invite.onWithdrawn(
                () -> context.reportEnd(ReleaseCause.of(Outcome.CANCELLED, "the caller gave up", SipResponse.of(487))));
    }

    /**
     * Creates the leg. {@code identity} is our public service identity. Throws a {@link BadMessageException} if the
     * INVITE cannot establish a session.
     */
    public static CallerLeg of(
            ServerTransaction transaction, CallAttempt attempt, RemoteParty caller, String identity) {
        String contact =
                SessionIdentity.contact(SessionIdentity.of(transaction.source().local(), attempt));
        LegContext context = new LegContext(Party.CALLER);
        return new IncomingLeg(
                context,
                new IncomingInvite(
                        transaction, context.localParty(caller, contact).asserting(identity)),
                identity);
    }

    @Override
    public void admit(Optional<CallSlot> slot) {
        context.holdSlot(slot);
    }

    @Override
    public void progress(SipResponse provisional) {
        Optional<AnswerState> answerState = AnswerState.in(provisional);
        if (provisional.status() != lastProgress
                || provisional.status() == 181
                || !answerState.equals(lastAnswerState)) {
            lastProgress = provisional.status();
            lastAnswerState = answerState;
            requireNonNull(invite).progress(provisional.with(assertedIdentity));
        }
    }

    @Override
    public void connect(CalleeAnswer calleeAnswer, Runnable ready) {
        Extras extras = calleeAnswer.extras();
        IncomingInvite pending = requireNonNull(invite);
        context.connected(calleeAnswer.media(), pending.request().callId());
        context.media().trace(pending.request().callId());
        established(
                pending.accept(assertedIdentity.with(extras.headers()), calleeAnswer.answer(), extras.bodies(), this));
        invite = null;
        ready.run();
    }

    @Override
    void abandon(ReleaseCause cause) {
        requireNonNull(invite).reject(cause.response());
    }
}
