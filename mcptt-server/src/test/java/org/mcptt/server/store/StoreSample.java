package org.mcptt.server.store;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mcptt.server.call.CallAttributes;
import org.mcptt.server.cdr.CallSummary;
import org.mcptt.server.identity.profile.ForwardingRules;
import org.mcptt.server.identity.registry.Binding;
import org.mcptt.server.identity.registry.PublishedSetting;
import org.mcptt.server.identity.registry.Registration;
import org.mcptt.server.identity.registry.RegistrationRecord;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.transport.Flow;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Transport;

/**
 * The content of the sample stores {@code full-N.db}, and the program that writes one. It uses every column, and no two
 * columns of a table hold the same values. Released samples are never written again, so only add to this content.
 */
public final class StoreSample {
    private static final Instant NOON = Instant.parse("2026-12-21T12:00:00.123456789Z");
    private static final String ALICE = "sip:alice@ims.example.org";

    static final Map<String, RegistrationRecord> REGISTRATIONS = Map.of(
            ALICE,
            new RegistrationRecord(
                    ALICE,
                    List.of(
                            registration(1, Transport.UDP, true, false),
                            registration(2, Transport.TCP, false, true),
                            registration(3, Transport.TLS, true, true),
                            Registration.opaque("behind-the-core", NOON)),
                    List.of(
                            binding(1, new PublishedSetting("tag-1", AnswerMode.AUTOMATIC, NOON.plusSeconds(101))),
                            binding(2, new PublishedSetting("tag-2", AnswerMode.MANUAL, NOON.plusSeconds(102))),
                            binding(3, new PublishedSetting("tag-3", null, NOON.plusSeconds(103))),
                            binding(4, null))));

    /** From version 3: an implicit registration set, with CSeq numbers and a contact for another service. */
    static final RegistrationRecord SET = new RegistrationRecord(
            "sip:bob@ims.example.org",
            List.of(
                    new Registration("sip:data@10.0.0.8", "", false, "call-id-8", null, List.of(), NOON, 8, true, ""),
                    new Registration(
                            "sip:ptt@10.0.0.9",
                            "",
                            true,
                            "call-id-9",
                            null,
                            List.of(),
                            NOON,
                            4_000_000_000L,
                            false,
                            "tel:+15550100")),
            List.of(),
            List.of("tel:+15550100", "sip:+15550100@ims.example.org"),
            true);

    static final Map<String, List<String>> ALIAS_HOLDERS = Map.of(
            "sip:medic@fa.example.org", List.of("sip:zoë@example.org", "sip:alice@example.org"),
            "sip:patrol@fa.example.org", List.of("sip:bob@example.org"));

    static final Map<String, ForwardingRules> FORWARDING = Map.of(
            "sip:alice@example.org",
            ForwardingRules.NONE
                    .with(ForwardingRules.Condition.ALWAYS, Optional.of("sip:always@example.org"))
                    .with(ForwardingRules.Condition.NOT_REACHABLE, Optional.of("sip:not-reachable@example.org"))
                    .with(ForwardingRules.Condition.NO_ANSWER, Optional.of("sip:no-answer@example.org"))
                    .after(Duration.ofMillis(7500)),
            "sip:bob@example.org",
            ForwardingRules.NONE.after(Duration.ofSeconds(9)));

    /** One call for each outcome, in the order in which they ended. */
    static final List<CallSummary> CALLS =
            calls("ended", "failed", "refused", "redirected", "rejected", "unanswered", "cancelled");

    /** From version 2: the times of change, by shared table. The key {@code gone} stands for a deletion. */
    static final Map<String, Map<String, Long>> TIMESTAMPS = Map.of(
            "enrolments", Map.of(ALICE, 1_797_854_400_000_001L, "gone", 1_797_854_400_000_002L),
            "holders", Map.of("sip:medic@fa.example.org", 1_797_854_400_000_003L),
            "forwarding", Map.of("sip:alice@example.org", 1_797_854_400_000_004L));

    private StoreSample() {}

    /** Writes the sample into the new file that the argument names. */
    public static void main(String[] arguments) {
        try (Store store = Store.open(Path.of(arguments[0]))) {
            REGISTRATIONS.forEach(
                    (key, value) -> store.registrations().put(key, value).join());
            store.registrations().put(SET.publicIdentity(), SET).join();
            ALIAS_HOLDERS.forEach(
                    (key, value) -> store.holders().put(key, value).join());
            FORWARDING.forEach(
                    (key, value) -> store.forwarding().put(key, value).join());
            TIMESTAMPS.forEach((table, all) -> all.forEach(
                    (key, time) -> store.timestamps(table).put(key, time).join()));
            CALLS.forEach(store::record);
        }
    }

    private static Registration registration(int number, Transport transport, boolean tagged, boolean pinned) {
        return new Registration(
                "sip:contact@10.0.0." + number,
                "<urn:uuid:instance-" + number + ">",
                tagged,
                "call-id-" + number,
                new Flow(
                        "10.0.1." + number,
                        5060 + number,
                        new Hop(transport, "192.0.2." + number, 40_000 + number, pinned, null)),
                List.of("<sip:first-" + number + ";lr>", "<sip:second;lr>"),
                NOON.plusSeconds(number));
    }

    private static Binding binding(int number, PublishedSetting setting) {
        return new Binding(
                "sip:user-" + number + "@example.org",
                ALICE,
                "urn:uuid:client-" + number,
                "<urn:uuid:instance-" + number + ">",
                NOON.minusSeconds(number),
                setting);
    }

    private static List<CallSummary> calls(String... outcomes) {
        Map<String, String> attributes = new LinkedHashMap<>();
        for (String key : List.of(
                "emergency",
                "alert",
                "caller-alias",
                "callee-alias",
                "first-to-answer",
                "announces",
                "transferred-by",
                "forwarded-by",
                "pre-established")) {
            attributes.put(key, "\"" + key + "\" Ærø 東京");
        }
        List<CallSummary> calls = new ArrayList<>();
        for (String outcome : outcomes) {
            int number = calls.size();
            Instant started = Instant.parse("2026-12-21T12:00:00.001Z").plusSeconds(60L * number);
            calls.add(new CallSummary(
                    "id-" + number,
                    CallSummary.OVER,
                    "sip:caller@example.org",
                    "sip:callee@example.org",
                    number == 0,
                    number == 0 ? attributes : Map.of(),
                    "auto",
                    "automatic",
                    "the reason for the mode",
                    outcome,
                    "480/11" + number,
                    "the reason for the end",
                    started,
                    number < 2 ? started.plusMillis(20) : null,
                    started.plusSeconds(5),
                    number == 1,
                    "",
                    3 + number,
                    new CallSummary.Speech(5_000_000_000L, 2, 1.25),
                    new CallSummary.Speech(50, 4, 2.5),
                    List.of(
                            new CallAttributes.Dialog("sip:caller@example.org", "caller-leg-" + number),
                            new CallAttributes.Dialog("sip:callee@example.org", "callee-leg-" + number))));
        }
        return List.copyOf(calls);
    }
}
