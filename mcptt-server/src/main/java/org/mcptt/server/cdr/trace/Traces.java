package org.mcptt.server.cdr.trace;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.time.InstantSource;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.relay.FloorTap;
import org.mcptt.server.cdr.CallSummary;
import org.mcptt.sip.transport.Link;
import org.mcptt.sip.transport.Tap;

/**
 * Records the SIP and floor control messages of calls in memory, by Call-ID. Registrations and publications are not
 * recorded.
 */
public final class Traces implements Tap {
    private static final Set<String> CALL_METHODS =
            Set.of("invite", "ack", "cancel", "bye", "prack", "update", "info", "refer", "options");

    private final @Nullable TraceRingBuffer ring;
    private final InstantSource clock;

    /** Tracing is off if {@code bytes} is 0. */
    public Traces(int bytes, InstantSource clock) {
        this.ring = bytes == 0 ? null : new TraceRingBuffer(bytes);
        this.clock = clock;
    }

    public boolean isOn() {
        return ring != null;
    }

    @Override
    public void passed(boolean sent, Link link, byte[] octets) {
        if (ring == null) {
            return;
        }
        String text = new String(octets, ISO_8859_1);
        String sequence = header(text, "\ncseq");
        if (CALL_METHODS.contains(sequence.substring(SecretMasker.skip(sequence, 0, "0123456789 \t")))) {
            String callId = header(text, "\ncall-id");
            ring.add(new TracedMessage(
                    true,
                    sent,
                    clock.instant(),
                    link.local().address(),
                    link.remote(),
                    callId.isEmpty() ? header(text, "\ni") : callId,
                    SecretMasker.mask(octets)));
        }
    }

    /** Returns the tap for the floor control port of the leg with this Call-ID. Tracing must be on. */
    public FloorTap floor(String callId, InetSocketAddress local) {
        TraceRingBuffer kept = requireNonNull(ring);
        String key = key(callId);
        return (sent, remote, datagram) ->
                kept.add(new TracedMessage(false, sent, clock.instant(), local, remote, key, datagram));
    }

    /** Returns the tap for a leg's floor control messages, or empty if tracing is off. */
    public Optional<FloorTap> floorIfOn(String callId, InetSocketAddress local) {
        return isOn() ? Optional.of(floor(callId, local)) : Optional.empty();
    }

    public CallFlow of(CallSummary call) {
        return new CallFlow(
                call,
                ring == null
                        ? List.of()
                        : ring.find(call.legs().stream()
                                .map(leg -> key(leg.callId()))
                                .collect(Collectors.toSet())));
    }

    static String key(String callId) {
        return new String(callId.getBytes(UTF_8), StandardCharsets.ISO_8859_1).toLowerCase(Locale.ROOT);
    }

    /**
     * Returns a header's value in lower case, or "" if there is none. It does not parse the message, because it runs
     * for every message, even a malformed one.
     */
    private static String header(String text, String start) {
        for (int at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) {
            if (at + 1 == text.length()
                    || (text.charAt(at + 1) | 0x20) != start.charAt(1)
                    || !text.regionMatches(true, at, start, 0, start.length())) {
                continue;
            }
            int colon = SecretMasker.skip(text, at + start.length(), " \t");
            int value = SecretMasker.skip(text, colon + 1, " \t\r\n");
            int end = text.indexOf('\n', value);
            if (text.startsWith(":", colon) && end > 0) {
                return text.substring(value, end).strip().toLowerCase(Locale.ROOT);
            }
        }
        return "";
    }
}
