package org.mcptt.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.LoggingEvent;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

/** Checks what the log does when its reader stalls. */
class LogQueueTest {
    private static final int CAPACITY = 16_384;

    private final BlockingQueue<List<String>> batches = new LinkedBlockingQueue<>();

    /** Each write blocks until the test releases a permit, as a write to a full pipe does. */
    private final Semaphore reader = new Semaphore(0);

    private final LogQueue queue = new LogQueue(text -> {
        batches.add(new String(text, UTF_8).lines().toList());
        reader.acquireUninterruptibly();
    });

    @BeforeEach
    void stallTheWriter() throws InterruptedException {
        queue.setEncoder(new JsonLog());
        queue.start();
        log(1);
        assertThat(batches.take()).hasSize(1);
    }

    @AfterEach
    void stop() {
        reader.release(2);
        queue.stop();
    }

    private void log(int lines) {
        Logger logger = (Logger) LoggerFactory.getLogger(LogQueueTest.class);
        for (int i = 0; i < lines; i++) {
            queue.doAppend(new LoggingEvent(Logger.FQCN, logger, Level.INFO, "a line", null, null));
        }
    }

    private List<String> nextBatch() throws InterruptedException {
        reader.release();
        return batches.take();
    }

    @Test
    void linesThatFitAreAllWrittenAndNothingIsReported() throws InterruptedException {
        log(CAPACITY);
        assertThat(nextBatch()).hasSize(CAPACITY).allMatch(line -> line.contains("a line"));
        assertThat(queue.droppedLines()).isZero();
    }

    @Test
    void droppedLinesAreCountedAndEachIsReportedOnce() throws InterruptedException {
        log(CAPACITY + 7);
        assertThat(queue.droppedLines()).isEqualTo(7);
        assertThat(nextBatch()).hasSize(CAPACITY + 1).last().asString().contains("WARN", "dropped lines=7 ");

        log(1);
        assertThat(nextBatch()).hasSize(1);

        log(CAPACITY + 2);
        assertThat(queue.droppedLines()).isEqualTo(9);
        assertThat(nextBatch()).last().asString().contains("dropped lines=2 ");
    }
}
