package org.mcptt.client.call;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.dialog.IncomingInvite;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.transaction.ServerTransaction;

/** Turns an initial INVITE into a call of the handset, or refuses it. */
final class IncomingInvites {
    /** A new call waits this long for the server to say whether the present one still exists. */
    private static final Duration PROBE_TIMEOUT = Duration.ofSeconds(2);

    private final Handset handset;

    IncomingInvites(Handset handset) {
        this.handset = handset;
    }

    void onInvite(ServerTransaction transaction) {
        Invitation invitation = invitationIn(transaction);
        Sdp offer;
        IncomingInvite invite;
        try {
            offer = Bodies.of(transaction.request())
                    .sdp()
                    .orElseThrow(() -> new BadMessageException(488, "the INVITE has no SDP offer"));
            Negotiation.commonFormats(offer, handset.equipment().codecs());
            invite = new IncomingInvite(transaction, handset.access().localParty());
        } catch (BadMessageException unusable) {
            handset.missed(invitation, unusable.status(), unusable.getMessage());
            throw unusable;
        }
        Runnable take = () -> handset.take(
                invitation,
                call -> new IncomingLeg(handset, call, invite, offer, invitation.answer),
                status -> invite.reject(SipResponse.of(status)));
        List<Conversation> doubtful = handset.conversations.stream()
                .filter(conversation -> !conversation.liveness.isJustConfirmed())
                .toList();
        if (doubtful.isEmpty() || !isBusyFor(invitationIn(transaction))) {
            take.run();
            return;
        }
        // A server that offers a call to a busy user may have lost the other call, so ask it before refusing with 486.
        afterProbing(doubtful, () -> {
            if (handset.isSwitchedOff() && !transaction.isAnswered()) {
                invite.reject(SipResponse.of(480));
            } else if (!transaction.isAnswered()) {
                transaction.attempt(take);
            }
        });
    }

    private Invitation invitationIn(ServerTransaction transaction) {
        Invitation invitation =
                new Invitation(transaction.request(), handset.attachment().setting());
        invitation.localTag = transaction.localTag();
        return invitation;
    }

    /** The services change the invitation, so it must be a copy of the one that is admitted later. */
    private boolean isBusyFor(Invitation copy) {
        handset.services.forEach(service -> service.invited(copy));
        return !copy.overridden.containsAll(handset.activeCalls());
    }

    private void afterProbing(List<Conversation> conversations, Runnable next) {
        Alarm timer = new Alarm(handset.scheduler());
        timer.set(PROBE_TIMEOUT, next);
        var unused = CompletableFuture.allOf(conversations.stream()
                        .map(conversation -> conversation.liveness.send())
                        .toArray(CompletableFuture<?>[]::new))
                .thenRun(() -> {
                    if (timer.isSet()) {
                        timer.set(Duration.ZERO, next);
                    }
                });
    }
}
