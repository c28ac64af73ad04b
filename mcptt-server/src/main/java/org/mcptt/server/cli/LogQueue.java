package org.mcptt.server.cli;

import static java.util.Objects.requireNonNull;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.LoggingEvent;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import ch.qos.logback.core.encoder.Encoder;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.support.LogLine;
import org.mcptt.server.support.LogQuota;
import org.slf4j.LoggerFactory;

/**
 * An asynchronous Logback appender. It writes to standard output on its own thread, so that a stalled terminal or pipe
 * never stalls a call. It writes in batches: Logback's own asynchronous appender wakes its thread and makes a system
 * call for each line, which is a tenth of a call's cost.
 */
public final class LogQueue extends UnsynchronizedAppenderBase<ILoggingEvent> {
    private static final int MAX_QUEUED_LINES = 16_384;
    private static final long BATCH_DELAY_MS = 50;

    private final BlockingQueue<ILoggingEvent> queued = new ArrayBlockingQueue<>(MAX_QUEUED_LINES);
    private final LogQuota quota = new LogQuota(System.nanoTime());
    private final Thread writer = new Thread(this::run, "log");
    private final AtomicLong dropped = new AtomicLong();
    private final Consumer<byte[]> output;
    private volatile @Nullable Encoder<ILoggingEvent> encoder;

    /** How many of the dropped lines the log has reported. Only the writer thread uses it. */
    private long droppedAndReported;

    /** Logback calls this constructor, as {@code logback.xml} tells it to. */
    public LogQueue() {
        this(text -> {
            System.out.write(text, 0, text.length);
            System.out.flush();
        });
    }

    LogQueue(Consumer<byte[]> output) {
        this.output = output;
    }

    /** Returns this process's queue, unless Logback is configured without one. */
    static Optional<LogQueue> installed() {
        Logger root = (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
        return root.getAppender("queue") instanceof LogQueue queue ? Optional.of(queue) : Optional.empty();
    }

    /** Returns how many lines have been dropped because the queue was full. */
    long droppedLines() {
        return dropped.get();
    }

    public void setEncoder(Encoder<ILoggingEvent> encoder) {
        this.encoder = encoder;
    }

    @Override
    public void start() {
        writer.setDaemon(true);
        writer.start();
        super.start();
    }

    /** Never blocks: if the queue is full, the line is dropped and counted. */
    @Override
    protected void append(ILoggingEvent event) {
        String kind = kindOf(event);
        if (kind.isEmpty() || quota.admits(kind)) {
            var unused = event.getFormattedMessage();
            if (!queued.offer(event)) {
                dropped.incrementAndGet();
            }
        }
    }

    /**
     * Returns the kind under which {@link LogQuota} rate-limits this event, or "" if it is not limited. Besides the
     * lines that we mark, warnings from libraries and warnings with a stack trace are limited, because a flood could
     * cause one for each packet.
     */
    private static String kindOf(ILoggingEvent event) {
        Object[] arguments = event.getArgumentArray();
        if (arguments != null && arguments.length == 1 && arguments[0] instanceof LogLine line) {
            return line.kind();
        }
        boolean fault =
                event.getThrowableProxy() != null || !event.getLoggerName().startsWith("org.mcptt.server");
        return fault && event.getLevel().isGreaterOrEqual(Level.WARN) ? event.getLoggerName() : "";
    }

    private void run() {
        List<ILoggingEvent> lines = new ArrayList<>();
        try {
            while (true) {
                quota.renew(System.nanoTime()).forEach(LogQueue::report);
                ILoggingEvent first = queued.poll(1, TimeUnit.SECONDS);
                if (first != null) {
                    lines.add(first);
                    Thread.sleep(BATCH_DELAY_MS);
                }
                write(lines);
            }
        } catch (InterruptedException stopping) {
            write(lines);
        }
    }

    private static void report(LogLine omission) {
        LoggerFactory.getLogger(LogQueue.class).warn("{}", omission);
    }

    private void write(List<ILoggingEvent> lines) {
        queued.drainTo(lines);
        reportDropped(lines);
        if (lines.isEmpty()) {
            return;
        }
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        lines.forEach(line -> text.writeBytes(requireNonNull(encoder).encode(line)));
        lines.clear();
        output.accept(text.toByteArray());
    }

    /** Adds the report straight to the batch, because the queue may be full again and would drop the report too. */
    private void reportDropped(List<ILoggingEvent> lines) {
        long count = dropped.get() - droppedAndReported;
        if (count > 0) {
            droppedAndReported += count;
            LogLine report = new LogLine()
                    .word("dropped")
                    .field("lines", count)
                    .field("reason", "the log was not read fast enough");
            Logger logger = (Logger) LoggerFactory.getLogger(LogQueue.class);
            lines.add(new LoggingEvent(Logger.FQCN, logger, Level.WARN, "{}", null, new Object[] {report}));
        }
    }

    /** Flushes the queued lines, but waits at most a second in case the output has stalled. */
    @Override
    public void stop() {
        super.stop();
        writer.interrupt();
        try {
            writer.join(1000);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
