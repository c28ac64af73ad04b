package org.mcptt.server.call;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.server.Party;
import org.mcptt.server.media.OfferAnswer;
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;

/**
 * Carries out the re-INVITEs and UPDATEs of an established call, so that both legs keep to one media agreement. An offer
 * is answered within the agreement, or passed to the other party, or refused with 488. It runs on the call's thread.
 */
public final class SessionModifier {
    /** How long the other party may take. It allows for two rounds of glare, and is well within an UPDATE's 32 s. */
    private static final Duration PASS_ON_TIMEOUT = Duration.ofSeconds(10);

    /**
     * Two handsets that put a new key into every answer would be sent offers in turn for ever. After this many, one is
     * asked for an offer instead, so that a single exchange runs end to end.
     */
    private static final int UPDATES_BEFORE_SOLICITING = 2;

    private static final int MAX_UPDATES_IN_A_ROW = 4;

    /** A modification that waits for the other party's answer. */
    private static final class Pending {
        final SessionModification modification;
        final boolean hasNotice;
        Runnable withdraw = () -> {};

        Pending(SessionModification modification, boolean hasNotice) {
            this.modification = modification;
            this.hasNotice = hasNotice;
        }
    }

    private final Call call;
    private final Scheduler owner;
    private final Consumer<ReleaseCause> release;
    private final Alarm timeout;
    private @Nullable Pending pending;
    private boolean updating;
    private int updatesInARow;
    private boolean closed;

    SessionModifier(Call call, Scheduler owner, Consumer<ReleaseCause> release) {
        this.call = call;
        this.owner = owner;
        this.release = release;
        this.timeout = new Alarm(owner);
    }

    /**
     * Accepts a party's modification and then runs {@code done}, unless its offer cannot be agreed. If the offer must go
     * to the other party, the notice goes in the same re-INVITE.
     *
     * @param extras what to add to the 200
     */
    public void accept(
            Party from, SessionModification modification, Extras extras, Optional<Notice> notice, Runnable done) {
        attempt(modification, () -> {
            Optional<OfferAnswer.Proposal> proposal =
                    modification.offer().flatMap(offer -> offerAnswer().proposalIn(from, offer));
            if (proposal.isPresent()) {
                passOn(from, modification, proposal.get(), notice, () -> {
                    attempt(
                            modification,
                            () -> modification.accept(extras, () -> accepted(from, Optional.empty(), done)));
                });
            } else {
                modification.accept(extras, () -> accepted(from, notice, done));
            }
        });
    }

    /** Runs a step of serving a modification. If the step refuses it, the party gets the failure response. */
    void attempt(SessionModification modification, Runnable step) {
        try {
            step.run();
        } catch (Refusal refusal) {
            modification.reject(refusal.response(call.agent()));
        } catch (BadMessageException fault) {
            modification.reject(fault.toResponse(call.agent()));
        }
    }

    /** Checks, once the current event has been handled, whether a party must be told of a change. */
    void updateSoon() {
        owner.execute(this::update);
    }

    boolean isSettled() {
        return pending == null && !updating;
    }

    void close() {
        closed = true;
        timeout.cancel();
        if (pending != null) {
            pending.modification.reject(SipResponse.of(487));
            pending = null;
        }
    }

    private void accepted(Party from, Optional<Notice> notice, Runnable done) {
        boolean partnerNeedsOffer = call.media().updateHoldTowardsPartner();
        done.run();
        notice.ifPresent(told -> call.leg(from.other()).reinvite(told));
        if (partnerNeedsOffer && (notice.isEmpty() || from == Party.CALLER)) {
            call.leg(Party.CALLER).reinvite(Notice.NONE);
        }
    }

    private void passOn(
            Party from,
            SessionModification modification,
            OfferAnswer.Proposal proposal,
            Optional<Notice> notice,
            Runnable agreed) {
        // Both parties want a change. This one has already refused our offer with 491, and has retried first, so it
        // wins
        // (RFC 3261 14.1). But a notice, such as that of an emergency, does not give way to a mere change of media.
        if (pending != null) {
            if (pending.hasNotice && notice.isEmpty()) {
                modification.reject(SipResponse.of(491));
                return;
            }
            abandon(pending, SipResponse.of(491));
        }
        Pending started = new Pending(modification, notice.isPresent());
        pending = started;
        modification.onWithdrawn(() -> abandon(started, SipResponse.of(487)));
        timeout.set(PASS_ON_TIMEOUT, () -> abandon(started, unacceptable("the other party did not answer the offer")));
        started.withdraw = call.leg(from.other())
                .propose(proposal, notice.orElse(Notice.NONE).andThen(response -> {
                    if (!finish(started)) {
                        return;
                    }
                    if (!response.isSuccess()) {
                        modification.reject(
                                unacceptable("the other party refused the offer with " + response.status()));
                    } else if (proposal.commit()) {
                        agreed.run();
                    } else {
                        modification.reject(unacceptable("the other party's answer cannot be used"));
                    }
                }));
    }

    /** Gives a modification up. If the other party accepts it all the same, {@link #update} undoes that. */
    private void abandon(Pending abandoned, SipResponse failure) {
        if (finish(abandoned)) {
            abandoned.withdraw.run();
            abandoned.modification.reject(failure);
        }
    }

    /** Stops waiting for a modification. Returns false if the wait had already ended. */
    private boolean finish(Pending finished) {
        if (!finished.equals(pending)) {
            return false;
        }
        pending = null;
        timeout.cancel();
        updateSoon();
        return true;
    }

    /** Offers the agreement to a party that does not know it. The call ends if speech cannot pass otherwise. */
    private void update() {
        if (closed || !isSettled()) {
            return;
        }
        for (Party party : Party.values()) {
            if (offerAnswer().isOutOfDate(party)) {
                update(party);
                return;
            }
        }
        updatesInARow = 0;
    }

    private void update(Party party) {
        if (++updatesInARow > MAX_UPDATES_IN_A_ROW) {
            release.accept(ReleaseCause.of(Outcome.FAILED, "the parties' SDP answers did not settle on one agreement"));
            return;
        }
        updating = true;
        if (updatesInARow > UPDATES_BEFORE_SOLICITING
                && offerAnswer().hasOldKeys(party)
                && call.leg(party).solicitOffer(offer -> solicited(party, offer))) {
            return;
        }
        call.leg(party).reinvite(Notice.NONE.andThen(response -> {
            updating = false;
            if (response.isSuccess() || offerAnswer().toleratesRefusalBy(party)) {
                updateSoon();
            } else {
                release.accept(ReleaseCause.of(
                        Outcome.FAILED,
                        (party == Party.CALLER ? "the caller" : "the callee")
                                + " refused the media that the other party uses, with " + response.status()));
            }
        }));
    }

    private void solicited(Party from, Optional<SessionModification> offer) {
        updating = false;
        if (closed) {
            offer.ifPresent(modification -> modification.reject(SipResponse.of(487)));
        } else {
            offer.ifPresent(modification -> accept(from, modification, Extras.NONE, Optional.empty(), () -> {}));
            updateSoon();
        }
    }

    private SipResponse unacceptable(String reason) {
        return SipResponse.of(488).withWarning(call.agent(), reason);
    }

    private OfferAnswer offerAnswer() {
        return call.media().offerAnswer();
    }
}
