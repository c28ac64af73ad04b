package org.mcptt.client.call;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.access.Attachment;
import org.mcptt.client.access.ServiceAccess;
import org.mcptt.floor.participant.FloorTerms;
import org.mcptt.sip.dialog.OutgoingInvite;
import org.mcptt.sip.dialog.Session;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.Mcptt;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.transport.Flow;
import org.mcptt.sip.transport.Hop;

/**
 * Establishes a SIP session by sending an INVITE.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public abstract class OutgoingConversation extends Conversation implements OutgoingInvite.Listener {
    private final Alarm responseTimer;
    private @Nullable OutgoingInvite invite;

    protected OutgoingConversation(Handset handset) {
        super(handset);
        this.responseTimer = new Alarm(handset.scheduler());
    }

    /**
     * This is called after the 200 has been acknowledged and its SDP applied. {@code floor} is null if the answer has
     * no floor control.
     */
    protected abstract void begun(@Nullable FloorTerms floor, SipResponse response);

    /** This is called when the INVITE fails or times out. */
    protected abstract void refused(SipResponse response);

    protected final void invite(Headers headers, Sdp offer, List<Body> parts) {
        ServiceAccess access = handset.access();
        Hop server = access.account().server();
        SipRequest request = access.authorize(
                access.request("INVITE").with(Mcptt.ACCEPT_CONTACT).with(headers));
        OutgoingInvite sent =
                new OutgoingInvite(access.endpoint(), Flow.through(server), access.localParty(), request, offer, parts);
        invite = sent;
        sent.send(this);
        supervise();
        responseTimer.set(Attachment.PATIENCE, () -> {
            if (!sent.isHeard()) {
                sent.cancel();
                handset.attachment().noteSilence();
                refused(SipResponse.local(408, "no answer from " + server));
            }
        });
    }

    /** Sends BYE or CANCEL. */
    public final void leave() {
        responseTimer.cancel();
        if (!bye() && invite != null) {
            invite.cancel();
        }
    }

    @Override
    public final Optional<SipRequest> challenged(SipRequest request, SipResponse challenge) {
        return super.challenged(request, challenge);
    }

    @Override
    final Optional<CompletableFuture<SipResponse>> askEarly() {
        return invite == null ? Optional.empty() : invite.ask();
    }

    @Override
    final void abandon() {
        leave();
    }

    @Override
    public final void accepted(Session session, SipResponse response, Optional<Sdp> answer) {
        responseTimer.cancel();
        established(session);
        FloorTerms floor;
        try {
            floor = negotiation().firstAnswered(answer.orElseThrow(() -> new BadMessageException("no readable SDP")));
        } catch (BadMessageException unusable) {
            session.bye();
            over(Call.ending("failed", "the answer has " + unusable.getMessage()));
            return;
        }
        begun(floor, response);
    }

    @Override
    public final void failed(SipResponse response) {
        responseTimer.cancel();
        refused(response);
    }
}
