package org.mcptt.server.cli;

import static java.util.Objects.requireNonNull;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import ch.qos.logback.core.encoder.Encoder;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.support.LogLine;
import org.mcptt.server.support.LogQuota;
import org.slf4j.LoggerFactory;

/**
 * Writes the log to standard output on a thread of its own, so that a terminal or a pipe that stalls does not stall a call.
 * Logback's own queue wakes its thread and makes a system call for each line, which is a tenth of a call's cost.
 */
public final class LogQueue extends UnsynchronizedAppenderBase<ILoggingEvent> {
    private static final int MAX_QUEUED_LINES = 16_384;
    private static final long GATHERING_MS = 50;

    private final BlockingQueue<ILoggingEvent> waiting = new ArrayBlockingQueue<>(MAX_QUEUED_LINES);
    private final LogQuota quota = new LogQuota(System.nanoTime());
    private final Thread writer = new Thread(this::run, "log");
    private volatile @Nullable Encoder<ILoggingEvent> encoder;

    /** For Logback. */
    public LogQueue() {}

    public void setEncoder(Encoder<ILoggingEvent> encoder) {
        this.encoder = encoder;
    }

    @Override
    public void start() {
        writer.setDaemon(true);
        writer.start();
        super.start();
    }

    /** A line that finds no room is lost. */
    @Override
    protected void append(ILoggingEvent event) {
        String kind = kindOf(event);
        if (kind.isEmpty() || quota.admits(kind)) {
            var unused = event.getFormattedMessage();
            waiting.offer(event);
        }
    }

    /** Besides what we mark, any library's complaint and any stack trace may come once for each packet of a flood. */
    private static String kindOf(ILoggingEvent event) {
        Object[] arguments = event.getArgumentArray();
        if (arguments != null && arguments.length == 1 && arguments[0] instanceof LogLine line) {
            return line.kind();
        }
        boolean fault =
                event.getThrowableProxy() != null || !event.getLoggerName().startsWith("org.mcptt.server");
        return fault && event.getLevel().isGreaterOrEqual(ch.qos.logback.classic.Level.WARN)
                ? event.getLoggerName()
                : "";
    }

    private void run() {
        List<ILoggingEvent> lines = new ArrayList<>();
        try {
            while (true) {
                quota.renew(System.nanoTime()).forEach(LogQueue::report);
                ILoggingEvent first = waiting.poll(1, TimeUnit.SECONDS);
                if (first == null) {
                    continue;
                }
                lines.add(first);
                Thread.sleep(GATHERING_MS);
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
        waiting.drainTo(lines);
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        lines.forEach(line -> text.writeBytes(requireNonNull(encoder).encode(line)));
        lines.clear();
        System.out.write(text.toByteArray(), 0, text.size());
        System.out.flush();
    }

    /** Writes what is waiting, unless the output has stalled. */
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
