package org.mcptt.server.media;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.server.Party;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.sdp.Codec;
import org.mcptt.sip.sdp.Direction;
import org.mcptt.sip.sdp.Sdp;

/**
 * SDP offer/answer in an established call. It holds the one {@link MediaAgreement} of both legs, and every SDP that we
 * send is built from that.
 *
 * <p>The agreement changes in two ways. A party's offer becomes a {@link Proposal}, which the other party must accept
 * first. A party's answer cannot be refused, so it applies at once and leaves the other party {@link #isOutOfDate out
 * of date}.
 */
public final class OfferAnswer {
    private static final Pattern CLOCK_RATE = Pattern.compile("[1-9][0-9]{0,5}");

    private final MediaPath path;
    private final MediaPolicy policy;
    private final MediaLeg caller;
    private final MediaLeg callee;
    private MediaAgreement agreement;

    /** The result of each party's latest exchange with us. It is absent if that was unusable. */
    private final Map<Party, MediaAgreement> known = new EnumMap<>(Party.class);

    /** What takes the answer to our latest offer on each leg. A dialog has only one offer outstanding. */
    private final Map<Party, Consumer<Sdp>> awaited = new EnumMap<>(Party.class);

    /** The parties whose only SDP from us copied the other party's hold. They must be told when it ends. */
    private final Set<Party> heldFromTheStart = EnumSet.noneOf(Party.class);

    private Runnable listener = () -> {};

    OfferAnswer(MediaPath path, MediaPolicy policy, MediaLeg caller, MediaLeg callee, MediaAgreement agreement) {
        this.path = path;
        this.policy = policy;
        this.caller = caller;
        this.callee = callee;
        this.agreement = agreement;
        known.put(Party.CALLER, agreement);
        known.put(Party.CALLEE, agreement);
        measureJitter();
    }

    /** Sets what runs after each exchange. It runs in the middle of a leg's signalling, so it must send no offer. */
    public void onExchange(Runnable action) {
        listener = action;
    }

    /** Returns the other party's terms, which are what this party is offered. */
    public MediaTerms termsFor(Party party) {
        return agreement.termsOf(party.other());
    }

    /**
     * Returns what must be passed to the other party before this offer can be answered, or empty if it is within the
     * agreement. Throws a 488 exception if the server itself cannot accept it.
     */
    public Optional<Proposal> proposalIn(Party offerer, Sdp offer) {
        leg(offerer).requireAcceptable(offer);
        MediaTerms terms = termsIn(offerer, offer);
        return agreement.isChangedBy(offerer, terms)
                ? Optional.of(new Proposal(
                        offerer.other(),
                        policy.toPassOn(terms, agreement.termsOf(offerer).codecs())))
                : Optional.empty();
    }

    /** Answers an offer that is within the agreement. Throws a 488 exception for any other. */
    public Sdp answer(Party offerer, Sdp offer) {
        MediaTerms terms = agreement
                .answerTo(offerer, termsIn(offerer, offer))
                .orElseThrow(() -> MediaPolicy.unacceptable("the other party has not agreed to these media"));
        Sdp answer = leg(offerer).answer(offer, terms);
        exchanged(offerer, agreement);
        return answer;
    }

    /** Returns an offer of the agreed media. Call it when the offer is sent. */
    public Sdp offer(Party to) {
        MediaTerms offered = termsFor(to);
        awaited.put(to, answer -> answered(to, offered, answer));
        return leg(to).offer(offered);
    }

    /** Returns the offer for a session refresh. It is our latest SDP, unless that has more than what was agreed. */
    public Sdp refresh(Party to, Sdp latest) {
        Sdp offer = offer(to);
        return MediaTerms.of(latest).equals(termsFor(to)) ? latest : offer;
    }

    /** Applies the answer to our latest offer. Throws a 488 exception if the call cannot continue with it. */
    public void answered(Party answerer, Sdp answer) {
        requireNonNull(awaited.get(answerer)).accept(answer);
    }

    /** Applies the answer to an offer of these terms, which may have been replaced since. */
    public void answered(Party answerer, MediaTerms offered, Sdp answer) {
        MediaTerms terms = termsIn(answerer, answer);
        MediaAgreement result = MediaAgreement.of(answerer.other(), offered, terms);
        leg(answerer).applyRemote(answer, false);
        MediaAgreement.ifPossible(answerer.other(), termsFor(answerer), terms).ifPresent(this::adopt);
        exchanged(answerer, result);
    }

    /** Returns whether the party needs an offer, because it does not know the agreement. */
    public boolean isOutOfDate(Party party) {
        MediaAgreement theirs = known.get(party);
        return theirs == null
                || !theirs.isEquivalentTo(agreement)
                || (heldFromTheStart.contains(party) && leg(party.other()).remoteDirection() == Direction.SENDRECV);
    }

    /** Returns whether the keys have changed since the party's latest exchange. */
    public boolean hasOldKeys(Party party) {
        MediaAgreement theirs = known.get(party);
        return theirs != null && !theirs.hasSameKeysAs(agreement);
    }

    /**
     * Records that an out-of-date party has refused our offer. Returns whether the parties still understand each other,
     * so that the call can continue.
     */
    public boolean toleratesRefusalBy(Party party) {
        MediaAgreement theirs = known.get(party);
        if (theirs == null || !theirs.hasSameSpeechAs(agreement)) {
            return false;
        }
        exchanged(party, agreement);
        return true;
    }

    /** Records that the party was sent no answer, and so assumes these terms of both sides. */
    public void assumes(Party party, MediaTerms terms) {
        known.put(party, MediaAgreement.symmetric(terms));
        listener.run();
    }

    /** Records that the answer in the party's latest exchange was unusable, or could not be sent. */
    public void answerLost(Party party) {
        known.remove(party);
        listener.run();
    }

    void heldFromTheStart(Party party) {
        heldFromTheStart.add(party);
    }

    private void exchanged(Party party, MediaAgreement result) {
        known.put(party, result);
        heldFromTheStart.remove(party);
        listener.run();
    }

    private void adopt(MediaAgreement next) {
        if (!next.equals(agreement)) {
            agreement = next;
            measureJitter();
        }
    }

    private void measureJitter() {
        path.clockRates(Stream.concat(agreement.callee().codecs().stream(), agreement.caller().codecs().stream())
                .filter(codec -> codec.isSpeech()
                        && CLOCK_RATE.matcher(codec.clockRate()).matches())
                .collect(Collectors.toMap(
                        Codec::payloadType, codec -> Integer.valueOf(codec.clockRate()), (first, second) -> first)));
    }

    private MediaTerms termsIn(Party party, Sdp sdp) {
        return MediaTerms.of(sdp).after(agreement.termsOf(party));
    }

    private MediaLeg leg(Party party) {
        return party == Party.CALLER ? caller : callee;
    }

    /** One party's offer to change the agreement, on its way to the other party. It changes nothing until committed. */
    public final class Proposal {
        private final Party answerer;
        private final MediaTerms terms;
        private @Nullable MediaAgreement result;

        private Proposal(Party answerer, MediaTerms terms) {
            this.answerer = answerer;
            this.terms = terms;
        }

        public MediaTerms terms() {
            return terms;
        }

        /** Returns the offer for the other party. Call it when the offer is sent. */
        public Sdp offer() {
            awaited.put(answerer, this::answered);
            return leg(answerer).offer(terms);
        }

        /** Takes the other party's answer. Unless the proposal is then committed, that party is out of date. */
        public void answered(Sdp answer) {
            try {
                MediaAgreement agreed = MediaAgreement.of(answerer.other(), terms, termsIn(answerer, answer));
                leg(answerer).applyRemote(answer, false);
                result = agreed;
                exchanged(answerer, agreed);
            } catch (BadMessageException unusable) {
                result = null;
                answerLost(answerer);
            }
        }

        /** Makes the accepted proposal the call's agreement. Returns false if it got no usable answer. */
        public boolean commit() {
            if (result == null) {
                answerLost(answerer);
                return false;
            }
            adopt(result);
            return true;
        }
    }
}
