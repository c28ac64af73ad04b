package org.mcptt.server.cdr.trace;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.mcptt.server.call.CallAttributes;
import org.mcptt.server.cdr.CallSummary;
import org.mcptt.sip.capture.Pcap;
import org.mcptt.sip.transport.Addresses;

/** The traced messages of one call on all its legs, which it presents as a ladder diagram or as a pcap file. */
public final class CallFlow {
    /** The margin around the call, which covers a digest challenge before it and retransmissions after it. */
    private static final Duration MARGIN = Duration.ofSeconds(40);

    /** The margin after a call in a pre-established session is short, because the same dialog carries the next call. */
    private static final Duration MARGIN_AFTER_SESSION_CALL = Duration.ofMillis(500);

    /** The data of a ladder diagram. {@code openapi.yaml} documents its fields. */
    public record Ladder(List<String> parties, List<LadderMessage> messages) {}

    /**
     * One message in the diagram. {@code party} is an index into the parties, and {@code sent} means that we sent it.
     */
    public record LadderMessage(
            Instant time,
            int party,
            boolean sent,
            String protocol,
            String label,
            String from,
            String to,
            String text) {}

    private final List<String> parties;
    private final Map<String, String> partyByCallId = new HashMap<>();
    private final List<TracedMessage> messages;

    CallFlow(CallSummary call, List<TracedMessage> ofItsDialogs) {
        call.legs().forEach(leg -> partyByCallId.put(Traces.key(leg.callId()), leg.party()));
        this.parties = call.legs().stream()
                .map(CallAttributes.Dialog::party)
                .distinct()
                .toList();
        boolean shared = call.services().containsKey(CallAttributes.Key.PRE_ESTABLISHED.toString());
        Instant from = call.started().minus(MARGIN);
        Instant to =
                call.ended() == null ? Instant.MAX : call.ended().plus(shared ? MARGIN_AFTER_SESSION_CALL : MARGIN);
        String first = Traces.key(call.legs().get(0).callId());
        this.messages = ofItsDialogs.stream()
                .filter(message -> !message.time.isBefore(message.callId.equals(first) ? from : call.started())
                        && message.time.isBefore(to))
                .toList();
    }

    public Ladder ladder() {
        return new Ladder(parties, messages.stream().map(this::toLadderMessage).toList());
    }

    public byte[] pcap() {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.writeBytes(Pcap.header());
        messages.forEach(message ->
                file.writeBytes(Pcap.record(message.time, message.source(), message.destination(), message.octets)));
        return file.toByteArray();
    }

    private LadderMessage toLadderMessage(TracedMessage message) {
        String text = message.sip ? new String(message.octets, UTF_8) : FloorMessageFormatter.of(message.octets);
        return new LadderMessage(
                message.time,
                parties.indexOf(partyByCallId.get(message.callId)),
                message.sent,
                message.sip ? "sip" : "floor",
                message.sip ? label(text) : text.lines().findFirst().orElse(""),
                Addresses.text(message.source()),
                Addresses.text(message.destination()),
                text);
    }

    private static String label(String sip) {
        String line = sip.strip().lines().findFirst().orElse("");
        return line.startsWith("SIP/2.0 ") ? line.substring("SIP/2.0 ".length()) : line.split(" ", 2)[0];
    }
}
