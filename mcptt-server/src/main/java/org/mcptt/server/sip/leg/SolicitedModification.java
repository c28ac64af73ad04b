package org.mcptt.server.sip.leg;

import java.util.Optional;
import org.mcptt.server.call.SessionModification;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.dialog.SolicitedOffer;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;

/** Presents the offer in a party's 2xx to the call as it would the offer in a re-INVITE. Our answer goes in the ACK. */
record SolicitedModification(SolicitedOffer solicited, LegContext context) implements SessionModification {
    @Override
    public SipRequest request() {
        return solicited.request();
    }

    @Override
    public Optional<Sdp> offer() {
        return Optional.of(solicited.sdp());
    }

    /** A 2xx cannot be cancelled. */
    @Override
    public void onWithdrawn(Runnable action) {}

    /** The party did not ask for this exchange, so it gets no floor through it. */
    @Override
    public void acceptImplicitRequest() {}

    @Override
    public void accept(Extras extras, Runnable done) {
        context.media().acceptImplicitRequest(false);
        solicited.accept();
        done.run();
    }

    /** The party believes that its offer applies, so it must be sent the agreement again. */
    @Override
    public void reject(SipResponse failure) {
        solicited.decline();
        context.offerAnswer().answerLost(context.party);
    }
}
