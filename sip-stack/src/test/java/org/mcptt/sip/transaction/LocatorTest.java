package org.mcptt.sip.transaction;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.testing.FakeClock;
import org.mcptt.sip.testing.FakeDns;
import org.mcptt.sip.testing.FakeInternet;
import org.mcptt.sip.transport.Dns.Naptr;
import org.mcptt.sip.transport.Dns.Srv;
import org.mcptt.sip.transport.Hop;

class LocatorTest {
    private final FakeClock clock = new FakeClock();
    private final FakeDns dns = new FakeDns(clock);
    private Locator locator;

    @BeforeEach
    void fillTheZone() {
        listenOn("udp://127.0.0.1", "tcp://127.0.0.1");
        dns.set("core.test", "127.0.0.2", "::1", "127.0.0.3");
        dns.set("a.test", "127.0.0.4");
        dns.set("b.test", "127.0.0.5");
    }

    private void listenOn(String... points) {
        locator = new Locator(new FakeInternet(clock).host(points), dns, clock);
    }

    private CompletableFuture<List<Hop>> lookUp(String text, long seed) {
        Uri uri = Uri.parse(text);
        CompletableFuture<List<Hop>> found = locator.locate(Hop.of(uri), uri, seed);
        clock.settle();
        return found;
    }

    private static String text(CompletableFuture<List<Hop>> found) {
        assertThat(found).isDone();
        return found.join().stream()
                .map(hop -> hop.toString().replace("://127.0.0.", " "))
                .collect(Collectors.joining(", "));
    }

    private String locate(String uri) {
        return text(lookUp(uri, 0));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sip:core.test                     | tcp 5:5072, udp 4:5070
            sip:core.test;transport=udp       | udp 4:5070
            sip:core.test;transport=tcp       | tcp 4:5071
            sip:core.test:5060                | udp 2:5060, udp 3:5060
            sip:core.test:5090;transport=tcp  | tcp 2:5090, tcp 3:5090
            sips:core.test                    | tls 5:5073
            sip:core.test;transport=tls       | tls 2:5061, tls 3:5061
            sip:a.test                        | udp 4:5060
            sip:unknown.test                  | ''
            """)
    void theUriDecidesWhichRecordsAreUsed(String uri, String hops) {
        dns.set(
                "core.test",
                new Naptr(20, 1, "s", "SIP+D2U", "_sip._udp.core.test"),
                new Naptr(10, 2, "S", "sip+d2t", "_sip._tcp.elsewhere.test"),
                new Naptr(10, 1, "s", "SIPS+D2T", "_sips._tcp.elsewhere.test"),
                new Naptr(1, 1, "s", "SIP+D2S", "_sip._sctp.core.test"),
                new Naptr(1, 1, "u", "SIP+D2U", "_sip._tcp.core.test"));
        dns.set("_sip._udp.core.test", new Srv(0, 0, 5070, "a.test"));
        dns.set("_sip._tcp.core.test", new Srv(0, 0, 5071, "a.test"));
        dns.set("_sip._tcp.elsewhere.test", new Srv(0, 0, 5072, "b.test"));
        dns.set("_sips._tcp.elsewhere.test", new Srv(0, 0, 5073, "b.test"));
        assertThat(locate(uri)).isEqualTo(hops);
    }

    @Test
    void aDomainThatPrefersTlsIsNeverTriedInClearText() {
        listenOn("udp://127.0.0.1", "tls://127.0.0.1");
        dns.set("core.test", new Naptr(1, 1, "s", "SIPS+D2T", "secure"), new Naptr(2, 1, "s", "SIP+D2U", "clear"));
        dns.set("secure", new Srv(0, 0, 5061, "a.test"));
        dns.set("clear", new Srv(0, 0, 5060, "a.test"));
        assertThat(locate("sip:core.test")).isEqualTo("tls 4:5061");
    }

    @Test
    void withoutNaptrTheSrvRecordsOfEachTransportComeByPriorityWithEveryAddress() {
        dns.set(
                "_sip._udp.core.test",
                new Srv(20, 100, 5070, "a.test"),
                new Srv(5, 0, 5070, "gone.test"),
                new Srv(10, 0, 5080, "core.test"));
        dns.set("_sip._tcp.core.test", new Srv(0, 0, 5071, "b.test"));
        assertThat(locate("sip:core.test")).isEqualTo("udp 2:5080, udp 3:5080, udp 4:5070, tcp 5:5071");
    }

    @Test
    void aTargetOfDotMeansThatThereIsNoService() {
        dns.set("_sip._udp.core.test", new Srv(0, 0, 0, ""));
        assertThat(locate("sip:core.test")).isEmpty();
    }

    @Test
    void callsAreSharedByWeightAndEachKeepsItsOrder() {
        dns.set(
                "_sip._udp.core.test",
                new Srv(1, 0, 1, "a.test"),
                new Srv(1, 30, 2, "a.test"),
                new Srv(1, 10, 3, "b.test"));
        List<String> orders = IntStream.range(0, 2000)
                .mapToObj(seed -> text(lookUp("sip:core.test", seed)))
                .toList();
        assertThat(orders).allMatch(order -> order.endsWith("udp 4:1"));
        assertThat(orders).filteredOn(order -> order.startsWith("udp 4:2")).hasSizeBetween(1420, 1580);
        assertThat(text(lookUp("sip:core.test", 7))).isEqualTo(orders.get(7));
    }

    @Test
    void recordsAreKeptForTheirTtl() {
        assertThat(locate("sip:a.test:1")).isEqualTo("udp 4:1");
        dns.set("a.test", "127.0.0.9");
        clock.elapse(FakeDns.TTL.minusSeconds(1));
        assertThat(locate("sip:a.test:1")).isEqualTo("udp 4:1");
        assertThat(dns.queries).containsExactly("A a.test");
        clock.elapseSeconds(1);
        assertThat(locate("sip:a.test:1")).isEqualTo("udp 9:1");
    }

    @Test
    void expiredRecordsServeWhileTheNameServerIsDown() {
        locate("sip:a.test");
        dns.setDown(true);
        for (int i = 0; i < 3; i++) {
            clock.elapse(FakeDns.TTL);
            CompletableFuture<List<Hop>> found = lookUp("sip:a.test", 0);
            clock.elapseSeconds(0.5);
            assertThat(text(found)).isEqualTo("udp 4:5060");
            assertThat(locate("sip:a.test")).as("without a second wait").isEqualTo("udp 4:5060");
        }
    }

    @Test
    void anUnknownNameFailsInFourSecondsIfTheNameServerIsDownAndIsFoundOnceItIsBack() {
        dns.setDown(true);
        CompletableFuture<List<Hop>> found = lookUp("sip:a.test", 0);
        clock.elapseSeconds(4);
        assertThat(text(found)).isEmpty();
        dns.setDown(false);
        clock.elapseSeconds(5);
        assertThat(locate("sip:a.test")).isEqualTo("udp 4:5060");
    }
}
