package org.mcptt.sip.body;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.Refusals;

/** For the fuzzer: a document as each of the five XML bodies, and a resource list as a REFER's call. */
public final class XmlOracle {
    /** XML 1.1 can spell these and the 1.0 that we write cannot, so they are written as question marks. */
    private static final Pattern UNWRITABLE = Pattern.compile("[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F\\uFFFE\\uFFFF]");

    private XmlOracle() {}

    public static boolean check(byte[] document) {
        // A reader whose root is not there would only repeat the work of the first.
        String text = new String(document, ISO_8859_1).replace("\0", "");
        return info(document)
                || (text.contains("poc-settings") && settings(document))
                || (text.contains("presence") && presence(document))
                || (text.contains("resource-lists") && list(document))
                || (text.contains("location-info") && position(document));
    }

    private static boolean info(byte[] document) {
        Optional<McpttInfo> read = Refusals.orValue(() -> McpttInfo.parse(document));
        read.ifPresent(info -> assertSameText(
                new TreeMap<>(info.values()),
                new TreeMap<>(McpttInfo.parse(info.toBody().octets()).values())));
        return read.isPresent();
    }

    private static boolean settings(byte[] document) {
        Optional<PocSettings> read = Refusals.orValue(() -> PocSettings.parse(document));
        read.ifPresent(settings -> {
            assertNoMoreThanElements(settings.entities(), document);
            assertSameText(settings, PocSettings.parse(settings.toBody().octets()));
        });
        return read.isPresent();
    }

    private static boolean presence(byte[] document) {
        Optional<AliasPresence> read =
                Refusals.orValue(() -> AliasPresence.parse(document)).flatMap(found -> found);
        read.ifPresent(presence -> {
            assertNoMoreThanElements(presence.entries(), document);
            assertSameText(
                    meaning(presence),
                    meaning(AliasPresence.parse(presence.toBody().octets()).orElseThrow()));
        });
        return read.isPresent();
    }

    /** Entries are written tuple by tuple, and a take-over is written beside the aliases that it is for. */
    private static AliasPresence meaning(AliasPresence presence) {
        return new AliasPresence(
                presence.entity(),
                presence.entries().stream()
                        .sorted(Comparator.comparing(entry -> writable(entry.tuple())))
                        .toList(),
                presence.takeOver() && !presence.entries().isEmpty(),
                presence.requestId());
    }

    private static boolean list(byte[] document) {
        Optional<ResourceList> read = Refusals.orValue(() -> ResourceList.parse(document));
        read.ifPresent(list -> {
            assertNoMoreThanElements(list.entries(), document);
            assertSameText(list, ResourceList.parse(list.toBody().octets()));
            Refusals.orValue(() -> Referral.parse(list)).ifPresent(XmlOracle::referral);
        });
        return read.isPresent();
    }

    private static void referral(Referral referral) {
        Refusals.orValue(() -> Bodies.of(referral.invite()));
        // Each target is written with the whole INVITE, so one will do.
        Referral again = Referral.parse(new Referral(List.of("sip:a@b"), referral.invite()).toResourceList());
        assertEquals(
                new String(referral.invite().encode(), ISO_8859_1),
                new String(again.invite().encode(), ISO_8859_1));
    }

    private static boolean position(byte[] document) {
        Optional<Position> read =
                positionIn(new Body(Headers.of("Content-Type", McpttInfo.LOCATION_MEDIA_TYPE), document));
        read.ifPresent(position -> assertEquals(read, positionIn(Position.emergencyReport(position))));
        return read.isPresent();
    }

    private static Optional<Position> positionIn(Body body) {
        return Position.in(SipResponse.of(200).withBody(body));
    }

    private static void assertNoMoreThanElements(List<?> items, byte[] document) {
        long tags =
                new String(document, ISO_8859_1).chars().filter(c -> c == '<').count();
        assertTrue(items.size() <= tags, "an element is read more than once");
    }

    private static void assertSameText(Object read, Object again) {
        assertEquals(writable(read.toString()), writable(again.toString()));
    }

    private static String writable(String text) {
        return UNWRITABLE.matcher(text).replaceAll("?");
    }
}
