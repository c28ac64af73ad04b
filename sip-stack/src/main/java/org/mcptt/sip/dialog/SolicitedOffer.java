package org.mcptt.sip.dialog;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;

/**
 * An offer that we ask the peer for, with a re-INVITE that has none (RFC 3261 14.1). The offer comes in the 2xx, and the
 * ACK waits until we {@link #accept} or {@link #decline} it. Unlike an answer, an offer can be passed on to a third party
 * first (RFC 3725 4.1).
 */
public final class SolicitedOffer {
    private final DialogContext context;
    private final Renegotiation renegotiation;
    private final Consumer<Optional<SolicitedOffer>> outcome;
    private SipRequest request;
    private @Nullable Sdp offer;
    private @Nullable Runnable acknowledgeAgain;

    SolicitedOffer(
            DialogContext context,
            Renegotiation renegotiation,
            SipRequest request,
            Consumer<Optional<SolicitedOffer>> outcome) {
        this.context = context;
        this.renegotiation = renegotiation;
        this.request = request;
        this.outcome = outcome;
    }

    void send() {
        context.send(request, this::onResponse, (again, transaction) -> request = again);
    }

    /** Returns our re-INVITE. */
    public SipRequest request() {
        return request;
    }

    public Sdp sdp() {
        return requireNonNull(offer);
    }

    /** Sends the ACK with the listener's answer. If the listener throws, nothing is sent. */
    public void accept() {
        acknowledge(renegotiation.answerTo(sdp()));
    }

    /** Sends the ACK with our unchanged SDP, because an offer in a 2xx cannot be refused (RFC 3261 13.2.2.4). */
    public void decline() {
        acknowledge(renegotiation.local());
    }

    private void acknowledge(Sdp answer) {
        if (acknowledgeAgain == null) {
            acknowledgeAgain = context.acknowledge(request.cseq().number(), Optional.of(answer));
            renegotiation.solicitationEnded();
        }
    }

    private void onResponse(SipResponse response) {
        if (acknowledgeAgain != null) {
            acknowledgeAgain.run();
        } else if (offer == null && !response.isProvisional()) {
            if (response.isSuccess()) {
                onSuccess(response);
            } else {
                renegotiation.solicitationEnded();
                outcome.accept(Optional.empty());
            }
        }
    }

    private void onSuccess(SipResponse response) {
        context.retarget(response);
        renegotiation.refreshedBy(response);
        offer = offerIn(response);
        if (offer == null || renegotiation.isStopped()) {
            decline();
            outcome.accept(Optional.empty());
        } else {
            outcome.accept(Optional.of(this));
        }
    }

    private static @Nullable Sdp offerIn(SipResponse response) {
        try {
            return Bodies.of(response).sdp().orElse(null);
        } catch (BadMessageException unreadable) {
            return null;
        }
    }
}
