package org.mcptt.sip.netty;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests how a byte stream is split into SIP messages, and its keep-alives and limits. */
class StreamFramerTest {
    private static final String MESSAGE = "MESSAGE sip:a@b SIP/2.0\r\nl: 6\r\n\r\na\r\n\r\nb";

    private final EmbeddedChannel channel = new EmbeddedChannel(new StreamFramer());

    private List<String> feed(String... pieces) {
        for (String piece : pieces) {
            channel.writeInbound(Unpooled.copiedBuffer(piece, UTF_8));
        }
        List<String> messages = new ArrayList<>();
        for (byte[] message = channel.readInbound(); message != null; message = channel.readInbound()) {
            messages.add(new String(message, UTF_8));
        }
        return messages;
    }

    @Test
    void everyCutOfTwoMessagesGivesEachOnce() {
        String stream = MESSAGE + "\r\n" + MESSAGE;
        for (int first = 0; first <= stream.length(); first++) {
            for (int second = first; second <= stream.length(); second += 3) {
                assertThat(feed(stream.substring(0, first), stream.substring(first, second), stream.substring(second)))
                        .containsExactly(MESSAGE, MESSAGE);
            }
        }
    }

    @Test
    void aPingThatComesWithAMessageGetsAPongAndTwoPongsGetNone() {
        feed("\r\n", "\r\n");
        assertThat(channel.outboundMessages()).isEmpty();
        assertThat(feed("\r\n\r\n" + MESSAGE)).containsExactly(MESSAGE);
        assertThat(channel.<ByteBuf>readOutbound().toString(UTF_8)).isEqualTo("\r\n");
    }

    @Test
    void aLengthInTheStartLineIsNotAHeader() {
        String odd = "MESSAGE sip:a@b\rl:9\r SIP/2.0\r\n\r\n";
        assertThat(feed(odd + MESSAGE)).containsExactly(odd, MESSAGE);
    }

    @Test
    void aShortMessageDoesNotCopyAllThatWaitsBehindIt() {
        var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        assertThat(feed("x\n\n".repeat(20_000))).hasSize(20_000);
        // Copying the rest of the buffer for each message would allocate 600 MB.
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(100_000_000);
    }

    @Test
    void aPingGetsAPong() {
        assertThat(feed("\r\n\r\n")).isEmpty();
        assertThat(channel.<ByteBuf>readOutbound().toString(UTF_8)).isEqualTo("\r\n");
    }

    @ParameterizedTest
    @CsvSource({"10, false", "36, false", "39, true"})
    void onlyAnUnfinishedMessageClosesTheConnectionAfter32Seconds(int sent, boolean open) {
        channel.freezeTime();
        feed(MESSAGE.substring(0, sent));
        channel.advanceTimeBy(31, TimeUnit.SECONDS);
        channel.runScheduledPendingTasks();
        assertThat(channel.isOpen()).isTrue();
        channel.advanceTimeBy(1, TimeUnit.SECONDS);
        channel.runScheduledPendingTasks();
        assertThat(channel.isOpen()).isEqualTo(open);
    }

    @Test
    void endlessHeadersAreCutOffAtTheLimit() {
        assertThat(feed("MESSAGE sip:a@b SIP/2.0\r\nX: " + "x".repeat(70_000), MESSAGE))
                .singleElement()
                .asString()
                .hasSize(65_537);
    }
}
