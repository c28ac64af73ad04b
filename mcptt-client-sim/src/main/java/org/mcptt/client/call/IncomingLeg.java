package org.mcptt.client.call;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.event.Event;
import org.mcptt.floor.participant.FloorTerms;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.dialog.Dialog;
import org.mcptt.sip.dialog.IncomingInvite;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;

/** Does the signalling of an incoming on-demand call (TS 24.379 11.1.1.2.1.2, 6.2.3). */
final class IncomingLeg extends Conversation implements Leg.Incoming {
    private final Call call;
    private final IncomingInvite invite;
    private final Sdp offer;
    private final McpttInfo answer;

    IncomingLeg(Handset handset, Call call, IncomingInvite invite, Sdp offer, McpttInfo answer) {
        super(handset);
        this.answer = answer;
        this.call = call;
        this.invite = invite;
        this.offer = offer;
        invite.onWithdrawn(call::withdrawn);
        supervise();
    }

    @Override
    Optional<CompletableFuture<SipResponse>> askEarly() {
        return Optional.of(invite.ask());
    }

    @Override
    void abandon() {
        leave();
    }

    @Override
    public void ring() {
        invite.progress(SipResponse.of(180));
    }

    @Override
    public void accept() {
        try {
            openMedia(handset.equipment().sockets(), sdp -> sdp);
        } catch (ClientException noPorts) {
            invite.reject(SipResponse.of(500));
            call.end(Call.ending("failed", noPorts.getMessage()).with("status", 500));
            return;
        }
        FloorTerms floor = negotiation().firstOffered(offer);
        established(invite.accept(
                Headers.NONE, negotiation().answer(), Extras.of(answer).bodies(), this));
        call.connect(this, floor, McpttInfo.EMPTY);
    }

    @Override
    public void decline(SipResponse refusal) {
        invite.reject(refusal);
    }

    @Override
    public void leave() {
        if (!bye()) {
            decline(SipResponse.of(480));
        }
    }

    @Override
    protected void over(Event ending) {
        call.end(ending);
    }

    @Override
    public void release() {
        closeMedia();
    }

    @Override
    public Optional<Dialog> ownDialog() {
        return dialog();
    }
}
