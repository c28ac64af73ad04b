package org.mcptt.server.simulation;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A handset's choice of speech formats in one dialog. It varies its offers and answers, and obeys their result. */
final class HandsetFormats {
    /** Whether its answers have its own payload types rather than the offer's, as RFC 3264 6.1 allows. */
    boolean answersWithOwnTypes;

    private final SeededRandom random;
    private final boolean swapped;

    /** The formats that it has agreed to send, under the server's payload types. */
    private Map<Integer, SpeechFormat> sending = Map.of(96, SpeechFormat.BANDWIDTH_EFFICIENT);

    /** Its own formats in the latest completed exchange. */
    private Map<Integer, SpeechFormat> receiving = Map.of();

    HandsetFormats(SeededRandom random) {
        this.random = random;
        this.swapped = random.chance(10);
    }

    /** Returns an offer. In a call it is usually the same as before. */
    Map<Integer, SpeechFormat> offer() {
        if (!receiving.isEmpty() && random.chance(70)) {
            return receiving;
        }
        return newOffer();
    }

    /** Returns some formats in any order. One of them usually comes first, so that calls often suit a session. */
    Map<Integer, SpeechFormat> newOffer() {
        Map<Integer, SpeechFormat> offer = new LinkedHashMap<>();
        if (random.chance(receiving.isEmpty() ? 75 : 20)) {
            offer.put(SpeechFormat.BANDWIDTH_EFFICIENT.payloadType(swapped), SpeechFormat.BANDWIDTH_EFFICIENT);
        }
        someOf(List.of(SpeechFormat.values())).forEach(format -> offer.put(format.payloadType(swapped), format));
        return offer;
    }

    /** Accepts one or more of the offered formats, and returns the answer. */
    Map<Integer, SpeechFormat> answer(Map<Integer, SpeechFormat> offer) {
        Map<Integer, SpeechFormat> answer = new LinkedHashMap<>();
        for (int type : someOf(List.copyOf(offer.keySet()))) {
            answer.put(answersWithOwnTypes ? offer.get(type).payloadType(swapped) : type, offer.get(type));
        }
        agreed(answer, offer);
        return answer;
    }

    void agreed(Map<Integer, SpeechFormat> ours, Map<Integer, SpeechFormat> servers) {
        receiving = common(ours, servers);
        sending = common(servers, ours);
    }

    /** Picks the payload type and format of the next packet. */
    Map.Entry<Integer, SpeechFormat> next() {
        return random.pick(List.copyOf(sending.entrySet()));
    }

    /** Returns those of the formats that the other side has too, under any payload type. */
    static Map<Integer, SpeechFormat> common(Map<Integer, SpeechFormat> formats, Map<Integer, SpeechFormat> others) {
        Map<Integer, SpeechFormat> common = new LinkedHashMap<>(formats);
        common.values().retainAll(others.values());
        return common;
    }

    private <T> List<T> someOf(List<T> all) {
        List<T> left = new ArrayList<>(all);
        List<T> some = new ArrayList<>();
        do {
            some.add(left.remove(random.below(left.size())));
        } while (!left.isEmpty() && random.chance(60));
        return some;
    }
}
