package org.mcptt.client.capture;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.mcptt.client.event.Event;
import org.mcptt.client.offnetwork.monp.MonpMessage;
import org.mcptt.floor.packet.ControlPacket;
import org.mcptt.floor.packet.FloorPacket;
import org.mcptt.sip.transport.Addresses;

/**
 * Formats packets as text for {@code --trace}, with credentials and tokens hidden.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class Trace {
    private static final Pattern CREDENTIALS = Pattern.compile("(?im)^((?:Proxy-)?Authorization\\s*:\\s*\\w*).*");
    private static final Pattern TOKEN =
            Pattern.compile("(?is)(<(?:\\w+:)?mcptt-access-token\\b[^>]*>).*?(</(?:\\w+:)?mcptt-access-token>)");

    private Trace() {}

    /** Returns empty for keep-alives, for RTCP, and for RTP after the first packet of a talk burst. */
    public static Optional<String> of(Packet packet) {
        String head = (packet.sent()
                        ? "--> " + Addresses.text(packet.destination())
                        : "<-- " + Addresses.text(packet.source()))
                + " " + packet.kind() + " ";
        return content(packet)
                .filter(text -> !text.isBlank())
                .map(text -> text.strip()
                        .lines()
                        .map(Event::printable)
                        .collect(Collectors.joining(System.lineSeparator() + "    ", head, "")));
    }

    private static Optional<String> content(Packet packet) {
        byte[] octets = packet.octets();
        return switch (packet.kind()) {
            case SIP ->
                Optional.of(TOKEN.matcher(
                                CREDENTIALS.matcher(new String(octets, UTF_8)).replaceAll("$1 (hidden)"))
                        .replaceAll("$1(hidden)$2"));
            case FLOOR -> packet.floor().stream().map(Trace::floor).reduce((one, other) -> one + "\n" + other);
            case MONP -> Optional.of(packet.monp().map(Trace::monp).orElse("(unreadable)"));
            case DISCOVERY ->
                Optional.of(packet.discovery()
                        .map(message -> message.label() + " from " + message.user())
                        .orElse("(unreadable)"));
            case RTP ->
                octets.length > 12 && octets[1] < 0
                        ? Optional.of("a burst begins, payload type " + (octets[1] & 0x7F))
                        : Optional.empty();
            case RTCP -> Optional.empty();
        };
    }

    private static String monp(MonpMessage message) {
        return message.label() + " call=" + message.callId() + " caller=" + message.caller() + " callee="
                + message.callee() + "\n" + message.sdp();
    }

    private static String floor(ControlPacket packet) {
        if (!(packet instanceof FloorPacket floor)) {
            return packet.displayName();
        }
        String fields = floor.message()
                .toString()
                .replaceAll("^\\w+\\[|\\]$|\\w+=null,? ?", "")
                .replaceAll(", $", "");
        return (floor.displayName() + " " + fields).strip() + (floor.userId() == null ? "" : " user=" + floor.userId());
    }
}
