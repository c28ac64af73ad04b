package org.mcptt.server.media;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.floor.server.Party;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.sdp.Codec;

/**
 * What the two parties of a call have agreed end to end: a profile, the formats, and at most one crypto line each.
 *
 * <p>Both lists have the same formats in the same order. Their payload types may differ, because each party names the
 * ones that it receives (RFC 3264 5.1).
 */
record MediaAgreement(MediaTerms caller, MediaTerms callee) {
    /** One agreed format, in a form that can be compared. */
    private record Format(int callerType, int calleeType, String identity, Set<String> constraints) {}

    /** Returns what an offer and its answer agree on. Throws a 488 exception if speech could not pass with that. */
    static MediaAgreement of(Party offerer, MediaTerms offer, MediaTerms answer) {
        // An offer of keys in a plain profile leaves the choice of SRTP to the answerer (RFC 8643).
        if (offer.isSecure() ? !answer.isSecure() : answer.isSecure() && !offer.hasKeys()) {
            throw MediaPolicy.unacceptable("one party uses SRTP, and the other does not");
        }
        List<Codec> offered = new ArrayList<>();
        List<Codec> answered = new ArrayList<>();
        for (Codec codec : answer.codecs()) {
            counterpart(codec, offer, answer, offered).ifPresent(match -> {
                offered.add(match);
                answered.add(codec);
            });
        }
        if (answered.stream().noneMatch(Codec::isSpeech)) {
            throw MediaPolicy.unacceptable("the parties have no speech format in common");
        }
        Optional<CryptoLine> offeredKey = Optional.empty();
        Optional<CryptoLine> answeredKey = Optional.empty();
        for (CryptoLine line : answer.cryptoLines()) {
            offeredKey = preferring(
                    offer.cryptoLines().stream().filter(one -> one.suite().equals(line.suite())),
                    one -> one.tag().equals(line.tag()));
            if (offeredKey.isPresent()) {
                answeredKey = Optional.of(line.withTag(offeredKey.get().tag()));
                break;
            }
        }
        if (answer.isSecure()
                && offeredKey.isEmpty()
                && !(offer.cryptoLines().isEmpty() && answer.cryptoLines().isEmpty())
                && offer.keyMessages().findAny().isEmpty()) {
            throw MediaPolicy.unacceptable("the parties have no SRTP crypto suite in common");
        }
        MediaTerms first = offer.selecting(answer.protocol(), List.copyOf(offered), offeredKey);
        MediaTerms second = answer.selecting(answer.protocol(), List.copyOf(answered), answeredKey);
        return offerer == Party.CALLER ? new MediaAgreement(first, second) : new MediaAgreement(second, first);
    }

    /** Like {@link #of}, but returns empty if there is no agreement. */
    static Optional<MediaAgreement> ifPossible(Party offerer, MediaTerms offer, MediaTerms answer) {
        try {
            return Optional.of(of(offerer, offer, answer));
        } catch (BadMessageException none) {
            return Optional.empty();
        }
    }

    /** Returns the agreement between two parties that have the same terms. */
    static MediaAgreement symmetric(MediaTerms terms) {
        return new MediaAgreement(terms, terms);
    }

    /**
     * Returns the agreement of a replicated call. An older release replicates the caller's whole offer, and may have
     * paired two formats that differ. The callee's choice then stands.
     */
    static MediaAgreement restored(MediaTerms caller, MediaTerms callee) {
        return ifPossible(Party.CALLER, caller, callee)
                .orElseGet(() -> new MediaAgreement(caller.withCodecs(callee.codecs()), callee));
    }

    MediaTerms termsOf(Party party) {
        return party == Party.CALLER ? caller : callee;
    }

    /**
     * Returns the answer to a party's new offer, if the other party's standing terms answer it and leave the agreement
     * as it is. That is so for an offer that repeats, reorders or adds formats and crypto lines.
     */
    Optional<MediaTerms> answerTo(Party offerer, MediaTerms offer) {
        return ifPossible(offerer, offer.withPayloadTypesOf(termsOf(offerer)), termsOf(offerer.other()))
                .filter(this::isEquivalentTo)
                .map(same -> same.termsOf(offerer.other()));
    }

    /** Returns whether a party's new offer asks for anything that only the other party can grant. */
    boolean isChangedBy(Party offerer, MediaTerms offer) {
        return !offer.protocol().equalsIgnoreCase(caller.protocol())
                || offer.cryptoLines().isEmpty() != caller.cryptoLines().isEmpty()
                || answerTo(offerer, offer).isEmpty();
    }

    /** Returns whether the two agreements mean the same, whatever their order and their crypto tags. */
    boolean isEquivalentTo(MediaAgreement other) {
        return equals(other) || (hasSameKeysAs(other) && formats(true).equals(other.formats(true)));
    }

    /** Returns whether two parties still understand each other's speech if each follows one of the agreements. */
    boolean hasSameSpeechAs(MediaAgreement other) {
        return hasSameKeysAs(other) && formats(false).equals(other.formats(false));
    }

    boolean hasSameKeysAs(MediaAgreement other) {
        return caller.isSecure() == other.caller.isSecure()
                && untagged(caller).equals(untagged(other.caller))
                && untagged(callee).equals(untagged(other.callee))
                && keyMessages().equals(other.keyMessages());
    }

    private Set<String> keyMessages() {
        return Stream.concat(caller.keyMessages(), callee.keyMessages()).collect(Collectors.toSet());
    }

    private static List<CryptoLine> untagged(MediaTerms terms) {
        return terms.cryptoLines().stream().map(line -> line.withTag("")).toList();
    }

    /** Returns the speech formats, and if {@code complete} also their constraints, DTMF and comfort noise. */
    private Set<Format> formats(boolean complete) {
        Set<Format> formats = new HashSet<>();
        for (int i = 0; i < caller.codecs().size(); i++) {
            Codec ofCaller = caller.codecs().get(i);
            Codec ofCallee = callee.codecs().get(i);
            Set<String> constraints = new TreeSet<>();
            if (complete) {
                constraints.addAll(Formats.constraints(ofCaller));
                constraints.addAll(Formats.constraints(ofCallee));
            }
            if (complete || ofCaller.isSpeech()) {
                formats.add(new Format(
                        ofCaller.payloadType(), ofCallee.payloadType(), Formats.identity(ofCaller), constraints));
            }
        }
        return formats;
    }

    /**
     * Finds the offered format that an answered one accepts. An answer should keep the payload type but need not (RFC
     * 3264 6.1), so a format that the answer has under its offered type is left for that one.
     */
    private static Optional<Codec> counterpart(Codec answered, MediaTerms offer, MediaTerms answer, List<Codec> taken) {
        return preferring(
                offer.codecs().stream()
                        .filter(one -> Formats.areCompatible(one, answered) && !taken.contains(one))
                        .filter(one -> one.payloadType() == answered.payloadType()
                                || answer.codecs().stream()
                                        .noneMatch(other -> other.payloadType() == one.payloadType()
                                                && Formats.areCompatible(one, other))),
                one -> one.payloadType() == answered.payloadType());
    }

    /** Returns the first candidate that is preferred, or else the first of all. */
    private static <T> Optional<T> preferring(Stream<T> candidates, Predicate<T> preferred) {
        List<T> all = candidates.toList();
        return all.stream().filter(preferred).findFirst().or(() -> all.stream().findFirst());
    }
}
