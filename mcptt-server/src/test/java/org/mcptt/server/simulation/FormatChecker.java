package org.mcptt.server.simulation;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Checks that each party receives only formats that it has agreed to, under its own payload types. The parties cannot
 * switch at the same moment, so speech that overlaps an offer/answer exchange on either leg is exempt.
 */
final class FormatChecker {
    /** The longest wait before a re-INVITE is retried after a 491 (RFC 3261 14.1). */
    private static final int MAX_RETRY_DELAY_MS = 4000;

    /** What the messages of one dialog show of its offers and answers. */
    private static final class Exchanges {
        /** The unfinished INVITEs, by their sender and sequence number. */
        final Set<String> open = new HashSet<>();

        /** The server's offers in a 200, which the ACK answers. */
        final Map<String, SipText> offersIn200 = new HashMap<>();

        Map<Integer, SpeechFormat> receives = Map.of();
        long busyUntil;
        boolean changed;
    }

    private final SimulationContext context;
    private final Map<ObservedDialog, Exchanges> dialogs = new HashMap<>();

    FormatChecker(SimulationContext context) {
        this.context = context;
    }

    /** Observes the first copy of a request that the server has {@code sent}, or else received. */
    void onRequest(boolean sent, ObservedDialog dialog, SipText request) {
        Exchanges exchanges = of(dialog);
        String key = sent + request.sequence;
        if (request.method.equals("INVITE")) {
            exchanges.open.add(key);
        } else if (request.method.equals("ACK") && !sent && exchanges.open.remove(key)) {
            busyFor(exchanges, 0);
            SipText offer = exchanges.offersIn200.remove(key);
            if (offer != null) {
                context.cover(CoveragePoint.ANSWER_IN_ACK);
                agreed(exchanges, request, offer);
            }
        }
    }

    /** Observes the first copy of a final response. */
    void onResponse(boolean sent, ObservedDialog dialog, SipText request, SipText response) {
        if (!response.method.equals("INVITE")) {
            return;
        }
        Exchanges exchanges = of(dialog);
        String key = !sent + request.sequence;
        busyFor(exchanges, response.status == 491 && !sent ? MAX_RETRY_DELAY_MS : 0);
        if (!sent || response.status != 200) {
            exchanges.open.remove(key);
        }
        if (response.status != 200) {
            context.coverIf(sent && !request.isInitial() && response.status == 488, CoveragePoint.RE_INVITE_NOT_AGREED);
            context.coverIf(sent && !request.isInitial() && response.status == 487, CoveragePoint.RE_INVITE_WITHDRAWN);
        } else if (request.port("audio") == 0) {
            exchanges.offersIn200.put(key, response);
        } else {
            agreed(exchanges, sent ? request : response, sent ? response : request);
        }
    }

    void onSpeechRelayed(ObservedDialog talker, ObservedDialog listener, byte[] packet) {
        // A handset that sends to another dialog's ports has agreed nothing there.
        if (talker.leg == null || !talker.leg.call.equals(listener.leg.call)) {
            return;
        }
        if (!isSettled(talker, Packets.sentAt(packet)) || !isSettled(listener, Packets.sentAt(packet))) {
            return;
        }
        Exchanges exchanges = of(listener);
        context.coverIf(exchanges.changed, CoveragePoint.SPEECH_AFTER_CHANGE_OF_FORMAT);
        context.coverIf(exchanges.changed && listener.isSession, CoveragePoint.SPEECH_AFTER_CHANGE_IN_SESSION);
        context.require(
                exchanges.receives.get(Packets.payloadType(packet)) == Packets.format(packet),
                Rule.FORMATS,
                () -> listener.user + " has agreed to " + exchanges.receives + ", and receives "
                        + Packets.describe(packet));
    }

    private boolean isSettled(ObservedDialog dialog, long since) {
        Exchanges exchanges = of(dialog);
        return exchanges.open.isEmpty()
                && Math.max(exchanges.busyUntil, dialog.leg.confirmedAt) + SimulationContext.TOLERANCE_MS < since;
    }

    private static void agreed(Exchanges exchanges, SipText handsets, SipText servers) {
        Map<Integer, SpeechFormat> receives =
                HandsetFormats.common(SpeechFormat.in(handsets), SpeechFormat.in(servers));
        exchanges.changed |= !exchanges.receives.isEmpty() && !exchanges.receives.equals(receives);
        exchanges.receives = receives;
    }

    private void busyFor(Exchanges exchanges, int millis) {
        exchanges.busyUntil = Math.max(exchanges.busyUntil, context.now() + millis);
    }

    private Exchanges of(ObservedDialog dialog) {
        return dialogs.computeIfAbsent(dialog, first -> new Exchanges());
    }
}
