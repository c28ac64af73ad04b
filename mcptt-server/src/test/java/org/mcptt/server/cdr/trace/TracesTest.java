package org.mcptt.server.cdr.trace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests the masking of secrets in traces, and the ring buffer that holds the traces. */
class TracesTest {
    private static final InetSocketAddress HERE = new InetSocketAddress(InetAddress.getLoopbackAddress(), 5060);

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Authorization: Digest username=\"a\",\r\n response=\"SECRET\"\r\n",
                "PROXY-AUTHORIZATION\t:\r\n Bearer SECRET\n",
                "\r\n<m:mcptt-access-token type=\"Normal\"><m:mcpttString>\r\nSECRET</m:mcpttString></m:mcptt-access-token>",
                "\r\n<mcptt-access-token><![CDATA[SECRET]]></mcptt-access-token>",
                "\r\n<entry uri=\"sip:b@x?body=%3Cmcptt-access-token%3ESECRET%3C%2Fmcptt-access-token%3E\"/>",
                "\r\n<entry uri=\"sip:b@x?body=&lt;mcptt-access-token&gt;SECRET&lt;/mcptt-access-token&gt;\"/>",
                "\r\na=crypto:1 AES_CM_128_HMAC_SHA1_80 inline:SECRET\r\n",
                "\r\na=key-mgmt:mikey SECRET\r\na=ice-pwd:SECRET\r\n"
            })
    void aSecretIsBlankedWhereverItStandsAndAllElseStays(String middle) {
        String text = "INVITE sip:Bob@x SIP/2.0\r\n" + middle + "Last: Kept\r\n";
        byte[] original = text.getBytes(UTF_8);
        assertThat(new String(SecretMasker.mask(original), UTF_8))
                .doesNotContain("SECRET", "ECRET")
                .hasSameSizeAs(text)
                .startsWith("INVITE sip:Bob@x")
                .endsWith("Last: Kept\r\n");
        assertThat(original).asString(UTF_8).isEqualTo(text);
    }

    @Test
    void theRingAlwaysHoldsTheNewestMessagesWholeAndInOrder() {
        TraceRingBuffer ring = new TraceRingBuffer(10_000);
        Random random = new Random(1);
        List<String> added = new ArrayList<>();
        for (int n = 0; n < 2000; n++) {
            added.add(n + "x".repeat(random.nextInt(n % 50 == 0 ? 3000 : 300)));
            ring.add(new TracedMessage(
                    true, false, Instant.EPOCH, HERE, HERE, "mine", added.get(n).getBytes(UTF_8)));
            ring.add(
                    new TracedMessage(true, false, Instant.EPOCH, HERE, HERE, "other", new byte[n == 7 ? 20_000 : 10]));
            List<String> kept = ring.find(Set.of("mine")).stream()
                    .map(message -> new String(message.octets, UTF_8))
                    .toList();
            assertThat(kept)
                    .hasSizeGreaterThanOrEqualTo(Math.min(n + 1, 3))
                    .isEqualTo(added.subList(n + 1 - kept.size(), n + 1));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 100, 300, 1900, 5000})
    void callsWriteDuringASearchWhichStillGivesWholeMessagesInOrder(int betweenSlices) {
        TraceRingBuffer ring = new TraceRingBuffer(150_000);
        AtomicInteger written = new AtomicInteger();
        IntConsumer write = count -> IntStream.range(0, count).forEach(any -> {
            int number = written.incrementAndGet();
            ring.add(new TracedMessage(
                    true, false, Instant.ofEpochSecond(number), HERE, HERE, "mine", new byte[number % 37]));
        });
        for (int round = 0; round < 10; round++) {
            write.accept(2345);
            int newest = written.get();
            List<TracedMessage> found = ring.find(
                    Set.of("mine"),
                    () -> CompletableFuture.runAsync(() -> write.accept(betweenSlices))
                            .join());
            assertThat(written).hasValueGreaterThan(newest);
            assertThat(found)
                    .isNotEmpty()
                    .allMatch(message -> message.octets.length == message.time.getEpochSecond() % 37);
            List<Long> numbers =
                    found.stream().map(message -> message.time.getEpochSecond()).toList();
            assertThat(numbers).isSorted().doesNotHaveDuplicates().allMatch(number -> number <= newest);
            if (betweenSlices <= 100) {
                assertThat(numbers)
                        .containsExactlyElementsOf(LongStream.rangeClosed(numbers.get(0), newest)
                                .boxed()
                                .toList());
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"inline:", "authorization:"})
    void aLineOfRepeatsDoesNotHoldUpTheCallThread(String word) {
        String text = word.repeat(100_000);
        // This measures the thread's CPU time, which does not grow on a busy machine.
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadCpuTime();
        assertThat(SecretMasker.mask(text.getBytes(UTF_8))).hasSize(text.length());
        assertThat(Duration.ofNanos(threads.getCurrentThreadCpuTime() - before)).isLessThan(Duration.ofSeconds(3));
    }
}
