package org.mcptt.server.service.preestablished;

import java.util.Base64;
import java.util.Optional;
import org.mcptt.floor.packet.Octets;
import org.mcptt.floor.packet.SessionMessage;
import org.mcptt.floor.server.Party;
import org.mcptt.server.call.AnswerState;
import org.mcptt.server.call.CallAttempt;
import org.mcptt.server.call.CallSlot;
import org.mcptt.server.call.CalleeAnswer;
import org.mcptt.server.call.CallerLeg;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.call.ReleaseCause;
import org.mcptt.server.media.MediaTerms;
import org.mcptt.server.media.NegotiatedMedia;
import org.mcptt.server.sip.leg.LegContext;
import org.mcptt.server.sip.leg.SessionIdentity;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Warning;
import org.mcptt.sip.transaction.ServerTransaction;

/**
 * The leg of a caller who placed the call by REFER over a pre-established session (TS 24.379 11.1.1.3.1.2). The caller
 * learns the outcome from a Connect or a Disconnect.
 */
final class ReferringLeg extends SessionLeg implements CallerLeg {
    private final ServerTransaction refer;
    private final LegContext context;
    private final boolean toAlias;

    /** If {@code toAlias} is true, the REFER is not accepted on admission, so that it can be answered with a 300. */
    ReferringLeg(
            PreEstablishedSession session,
            ServerTransaction refer,
            LegContext context,
            CallAttempt attempt,
            boolean toAlias) {
        super(session, refer.endpoint().scheduler(), context, attempt);
        this.refer = refer;
        this.context = context;
        this.toAlias = toAlias;
    }

    static SipResponse accepted(PreEstablishedSession session) {
        return SipResponse.of(200)
                .with(Headers.of("Refer-Sub", "false", "Contact", SessionIdentity.contact(session.name.identity())));
    }

    @Override
    String agent() {
        return refer.endpoint().agent();
    }

    @Override
    public void admit(Optional<CallSlot> slot) {
        context.holdSlot(slot);
        if (!toAlias) {
            session.referAccepted();
            refer.respond(accepted(session));
        }
    }

    @Override
    public void progress(SipResponse provisional) {}

    @Override
    public void connect(CalleeAnswer calleeAnswer, Runnable ready) {
        context.connected(calleeAnswer.media(), session.name.callId());
        shareTerms();
        Optional<Octets> key;
        try {
            key = MediaTerms.of(calleeAnswer.answer())
                    .mikeyMessage()
                    .map(Base64.getDecoder()::decode)
                    .map(Octets::of);
        } catch (IllegalArgumentException notBase64) {
            context.reportEnd(ReleaseCause.of(Outcome.FAILED, "the callee's a=key-mgmt is not base64"));
            return;
        }
        SessionMessage.Connect connect = describe(calleeAnswer, key);
        if (calleeAnswer.media().hasFloorControl()) {
            connect(connect, context.media().ports(), ready);
        } else {
            // Start the media first. The caller speaks as soon as it receives the Connect, and its speech may arrive
            // before its Acknowledgement.
            ready.run();
            connect(connect, context.media().ports(), () -> {});
        }
        // No SDP answer reaches the handset. If the callee's has something that the handset must know, an offer
        // follows.
        NegotiatedMedia terms = session.terms();
        if (!terms.suits(MediaTerms.of(calleeAnswer.answer()))) {
            context.offerAnswer().assumes(Party.CALLER, terms.idle());
        }
    }

    /**
     * Builds the Connect, which stands for the 200 that an INVITE would get. {@code key} is the callee's: in a
     * first-to-answer call the one who answers makes the key, because the caller cannot know who that will be.
     */
    private SessionMessage.Connect describe(CalleeAnswer calleeAnswer, Optional<Octets> key) {
        SipResponse success = SipResponse.of(200).with(calleeAnswer.extras().headers());
        return new SessionMessage.Connect(
                identity,
                session.terms().streams(calleeAnswer.media().hasFloorControl()),
                success.warnings().stream().map(Warning::text).findFirst().orElse(null),
                null,
                AnswerState.in(success).orElse(AnswerState.CONFIRMED) == AnswerState.CONFIRMED,
                null,
                calleeAnswer.calleeId(),
                key.orElse(null));
    }

    @Override
    public void release(ReleaseCause cause) {
        super.release(cause);
        if (!refer.isAnswered()) {
            SipResponse response = cause.response();
            refer.respond(
                    response.status() == 300
                            ? response.with("Contact", SessionIdentity.contact(session.name.identity()))
                            : response);
        }
    }
}
