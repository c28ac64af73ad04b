package org.mcptt.client.service.session;

import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mcptt.client.capture.Packet.Kind;
import org.mcptt.floor.ice.Ice4jSettings;
import org.mcptt.floor.ice.IceCredentials;
import org.mcptt.sip.sdp.Attribute;
import org.mcptt.sip.sdp.Media;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;

/**
 * Runs ICE connectivity checks towards an ICE-lite server (RFC 8445 6.1.1, RFC 8839). The client is the controlling
 * agent and has one host candidate per port, so each check nominates its pair at once.
 */
final class IceChecks {
    /**
     * The constant part of the priority formula in RFC 8445 5.1.2.1. The type preference is added to it, and the
     * component ID is subtracted.
     */
    private static final long PREFERENCE = (65535L << 8) + 256;

    private static final long HOST = 126L << 24;
    private static final long PEER_REFLEXIVE = 110L << 24;
    private static final Duration RETRANSMIT_INTERVAL = Duration.ofMillis(500);
    private static final int MAX_ATTEMPTS = 10;

    private final BiConsumer<Kind, byte[]> out;
    private final Alarm repeat;
    private final Map<Kind, BindingRequest> pendingChecks = new EnumMap<>(Kind.class);
    private IceCredentials local = IceCredentials.random();
    private Consumer<Boolean> outcome = passed -> {};

    IceChecks(Scheduler scheduler, BiConsumer<Kind, byte[]> out) {
        this.out = out;
        this.repeat = new Alarm(scheduler);
    }

    /** Adds the local ICE credentials and candidates to an SDP. */
    Sdp describe(Sdp sdp) {
        return new Sdp(
                sdp.id(),
                sdp.version(),
                sdp.address(),
                List.of(new Attribute("ice-ufrag", local.ufrag()), new Attribute("ice-pwd", local.password())),
                sdp.media().stream()
                        .map(stream -> stream.with(candidates(sdp.address(), stream)))
                        .toList());
    }

    private static List<Attribute> candidates(String address, Media stream) {
        return IntStream.rangeClosed(1, stream.isSpeech() ? 2 : stream.isFloorControl() ? 1 : 0)
                .mapToObj(component -> new Attribute(
                        "candidate",
                        "1 " + component + " UDP " + (HOST + PREFERENCE - component) + " " + address + " "
                                + (stream.port() + component - 1) + " typ host"))
                .toList();
    }

    /** Starts the checks on these ports. A stream that was answered without ICE needs no check. */
    void start(Sdp answer, Set<Kind> ports, Consumer<Boolean> passed) {
        Ice4jSettings.apply();
        outcome = passed;
        long tieBreaker = ThreadLocalRandom.current().nextLong();
        for (Kind kind : ports) {
            Media stream = (kind == Kind.FLOOR ? answer.floorControl() : answer.speech()).orElseThrow();
            long priority = PEER_REFLEXIVE + PREFERENCE - (kind == Kind.RTCP ? 2 : 1);
            attribute(answer, stream, "ice-ufrag")
                    .ifPresent(ufrag -> attribute(answer, stream, "ice-pwd")
                            .ifPresent(password -> pendingChecks.put(
                                    kind,
                                    new BindingRequest(ufrag + ":" + local.ufrag(), password, priority, tieBreaker))));
        }
        send(MAX_ATTEMPTS);
    }

    private static Optional<String> attribute(Sdp sdp, Media stream, String name) {
        return Stream.concat(stream.attributes().stream(), sdp.attributes().stream())
                .filter(attribute ->
                        attribute.isNamed(name) && !attribute.value().isEmpty())
                .map(Attribute::value)
                .findFirst();
    }

    private void send(int attemptsLeft) {
        if (pendingChecks.isEmpty() || attemptsLeft == 0) {
            boolean passed = pendingChecks.isEmpty();
            stop();
            outcome.accept(passed);
        } else {
            pendingChecks.forEach((kind, request) -> out.accept(kind, request.octets()));
            repeat.set(RETRANSMIT_INTERVAL, () -> send(attemptsLeft - 1));
        }
    }

    /** Handles a datagram if it is STUN (RFC 7983), and returns whether it was. */
    boolean received(Kind kind, byte[] octets) {
        boolean stun = octets.length > 0 && Byte.toUnsignedInt(octets[0]) <= 3;
        BindingRequest request = pendingChecks.get(kind);
        if (stun && request != null && request.isSuccessResponse(octets)) {
            pendingChecks.remove(kind);
            if (pendingChecks.isEmpty()) {
                send(0);
            }
        }
        return stun;
    }

    /** Chooses new credentials, which make the next offer an ICE restart (RFC 8445 9). */
    void restart() {
        stop();
        local = IceCredentials.random();
    }

    void stop() {
        repeat.cancel();
        pendingChecks.clear();
    }
}
