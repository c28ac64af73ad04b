package org.mcptt.client.offnetwork;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.call.Equipment;
import org.mcptt.client.call.Negotiation;
import org.mcptt.client.media.CallMedia;
import org.mcptt.client.media.MediaSockets;
import org.mcptt.client.media.MediaTerms;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;

/**
 * Owns the media ports and the SDP negotiation of an off-network call (TS 24.379 11.2.1.1.2), which always has floor
 * control.
 */
final class DirectMedia {
    /** Allows for six missed keep-alives or RTCP reports. */
    private static final Duration MEDIA_TIMEOUT = Duration.ofSeconds(30);

    final CallMedia media;
    final Negotiation negotiation;

    private final Scheduler scheduler;
    private final Alarm inactivityTimer;
    private final long sessionId = ThreadLocalRandom.current().nextInt(1, Integer.MAX_VALUE);

    private @Nullable MediaTerms terms;
    private long version;
    private long lastPacketNs;

    /**
     * {@code onPeerPacket} runs before each packet from the peer is handled. Throws {@link ClientException} if no ports
     * are free.
     */
    DirectMedia(Scheduler scheduler, Equipment equipment, Runnable onPeerPacket) {
        this.scheduler = scheduler;
        this.inactivityTimer = new Alarm(scheduler);
        MediaSockets watched = receiver -> equipment.sockets().open((kind, octets, source) -> {
            if (terms != null && terms.isPeer(source)) {
                lastPacketNs = scheduler.nanoTime();
                onPeerPacket.run();
            }
            receiver.received(kind, octets, source);
        });
        this.media = new CallMedia(scheduler, watched, equipment.speaker(), equipment.microphone());
        this.negotiation = new Negotiation(
                equipment, media, sdp -> new Sdp(sessionId, ++version, sdp.address(), sdp.attributes(), sdp.media()));
    }

    /** Parses an SDP, and returns empty unless it has floor control and a supported codec. */
    static Optional<Sdp> usable(String text, Equipment equipment) {
        try {
            Sdp sdp = Sdp.parse(text.getBytes(UTF_8));
            Negotiation.commonFormats(sdp, equipment.codecs());
            return sdp.floorControl().flatMap(sdp::destination).map(any -> sdp);
        } catch (BadMessageException unusable) {
            return Optional.empty();
        }
    }

    String offer() {
        return text(terms == null ? negotiation.firstOffer(true, false) : negotiation.offer());
    }

    String answer(Sdp offer) {
        if (terms == null) {
            var unused = negotiation.firstOffered(offer);
        }
        answered(offer);
        return text(negotiation.answer());
    }

    void answered(Sdp sdp) {
        negotiation.accept(sdp);
        terms = negotiation.terms();
        if (inactivityTimer.isSet()) {
            media.update(terms);
        }
    }

    /** Starts a timer that runs {@code onTimeout} if the peer stops sending on all media ports. */
    void startInactivityTimer(Runnable onTimeout) {
        lastPacketNs = scheduler.nanoTime();
        check(onTimeout);
    }

    void close() {
        inactivityTimer.cancel();
        media.close();
    }

    private void check(Runnable onTimeout) {
        Duration left = MEDIA_TIMEOUT.minusNanos(scheduler.nanoTime() - lastPacketNs);
        if (left.toMillis() > 0) {
            inactivityTimer.set(left, () -> check(onTimeout));
        } else {
            onTimeout.run();
        }
    }

    private static String text(Sdp sdp) {
        return new String(sdp.toBody().octets(), UTF_8);
    }
}
