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

/**
 * A fuzzing oracle for XML bodies. It parses the input as each of the five body types, and checks that the result
 * survives being written and parsed again. A resource list is also read as the call of a REFER.
 */
public final class XmlOracle {
    /** XML 1.1 allows these characters, but the XML 1.0 that we write does not, so they become question marks. */
    private static final Pattern UNWRITABLE = Pattern.compile("[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F\\uFFFE\\uFFFF]");

    private XmlOracle() {}

    public static boolean check(byte[] document) {
        // Skip a parser whose root element is absent, because it would only repeat the first parser's work.
        String text = new String(document, ISO_8859_1).replace("\0", "");
        return checkInfo(document)
                || (text.contains("poc-settings") && checkSettings(document))
                || (text.contains("presence") && checkPresence(document))
                || (text.contains("resource-lists") && checkList(document))
                || (text.contains("location-info") && checkPosition(document));
    }

    private static boolean checkInfo(byte[] document) {
        Optional<McpttInfo> read = Refusals.orValue(() -> McpttInfo.parse(document));
        read.ifPresent(info -> assertSameText(
                new TreeMap<>(info.values()),
                new TreeMap<>(McpttInfo.parse(info.toBody().octets()).values())));
        return read.isPresent();
    }

    private static boolean checkSettings(byte[] document) {
        Optional<PocSettings> read = Refusals.orValue(() -> PocSettings.parse(document));
        read.ifPresent(settings -> {
            assertNoMoreThanElements(settings.entities(), document);
            assertSameText(settings, PocSettings.parse(settings.toBody().octets()));
        });
        return read.isPresent();
    }

    private static boolean checkPresence(byte[] document) {
        Optional<AliasPresence> read =
                Refusals.orValue(() -> AliasPresence.parse(document)).flatMap(found -> found);
        read.ifPresent(presence -> {
            assertNoMoreThanElements(presence.entries(), document);
            assertSameText(
                    normalised(presence),
                    normalised(AliasPresence.parse(presence.toBody().octets()).orElseThrow()));
        });
        return read.isPresent();
    }

    /**
     * Normalises a document as writing does: entries are grouped by tuple, and take-over is dropped if there are none.
     */
    private static AliasPresence normalised(AliasPresence presence) {
        return new AliasPresence(
                presence.entity(),
                presence.entries().stream()
                        .sorted(Comparator.comparing(entry -> writable(entry.tuple())))
                        .toList(),
                presence.takeOver() && !presence.entries().isEmpty(),
                presence.requestId());
    }

    private static boolean checkList(byte[] document) {
        Optional<ResourceList> read = Refusals.orValue(() -> ResourceList.parse(document));
        read.ifPresent(list -> {
            assertNoMoreThanElements(list.entries(), document);
            assertSameText(list, ResourceList.parse(list.toBody().octets()));
            Refusals.orValue(() -> Referral.parse(list)).ifPresent(XmlOracle::checkReferral);
        });
        return read.isPresent();
    }

    private static void checkReferral(Referral referral) {
        Refusals.orValue(() -> Bodies.of(referral.invite()));
        // Each target is written with the whole INVITE, so one target is enough.
        Referral again = Referral.parse(new Referral(List.of("sip:a@b"), referral.invite()).toResourceList());
        assertEquals(
                new String(referral.invite().encode(), ISO_8859_1),
                new String(again.invite().encode(), ISO_8859_1));
    }

    private static boolean checkPosition(byte[] document) {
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
