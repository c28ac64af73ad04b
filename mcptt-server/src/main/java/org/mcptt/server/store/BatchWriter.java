package org.mcptt.server.store;

import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.support.Refusal;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes all writes to the store on one thread, with group commit: the changes that arrive during one commit go into the
 * next, and share its disk sync. A request that changes stored state is answered after the commit. Call detail records
 * are written in the background.
 */
final class BatchWriter implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(BatchWriter.class);

    /** If a change takes longer than this, the disk counts as failing and the client's request is refused. */
    private static final Duration WRITE_TIMEOUT = Duration.ofSeconds(5);

    /** The interval at which call detail records are written and failed writes are retried. */
    private static final Duration TICK = Duration.ofMillis(250);

    private static final int MAX_QUEUED_RECORDS = 20_000;
    private static final int RECORDS_PER_COMMIT = 500;

    /** A background task that runs in small steps, such as deleting old records. */
    interface Task {
        /** Runs one step, and returns true if it was the last. */
        boolean step(Sql sql) throws SQLException;
    }

    final LongAdder recordsLost = new LongAdder();
    private final Sql sql;
    private final UnaryOperator<CompletableFuture<Void>> deadline;
    private final ScheduledThreadPoolExecutor thread = new ScheduledThreadPoolExecutor(1, task -> {
        Thread daemon = new Thread(task, "store");
        daemon.setDaemon(true);
        return daemon;
    });
    private final BlockingQueue<Sql.Work> records = new LinkedBlockingQueue<>(MAX_QUEUED_RECORDS);

    // Guarded by this. Only the latest change of a key needs writing.
    private Map<String, Sql.Work> changes = new LinkedHashMap<>();
    private Deque<CompletableFuture<Void>> waiting = new ArrayDeque<>();
    private Deque<CompletableFuture<Void>> committing = new ArrayDeque<>();
    private int refusing;

    private final List<Sql.Work> recordBatch = new ArrayList<>();
    private final AtomicReference<@Nullable Task> task = new AtomicReference<>();
    private volatile String changesProblem = "";
    private volatile String recordsProblem = "";
    private volatile Optional<Instant> busySince = Optional.empty();

    BatchWriter(Sql sql) {
        this(sql, wait -> wait.orTimeout(WRITE_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS));
    }

    /** Lets a test control the timeout. {@code deadline} makes a future also complete when it has waited too long. */
    BatchWriter(Sql sql, UnaryOperator<CompletableFuture<Void>> deadline) {
        this.sql = sql;
        this.deadline = deadline;
        var unused =
                thread.scheduleWithFixedDelay(this::writeAll, TICK.toMillis(), TICK.toMillis(), TimeUnit.MILLISECONDS);
    }

    CompletableFuture<Void> change(String key, Sql.Work work) {
        CompletableFuture<Void> written = new CompletableFuture<>();
        synchronized (this) {
            if (thread.isShutdown()) {
                return CompletableFuture.failedFuture(notStored());
            }
            changes.put(key, work);
            if (refusing > 0) {
                // This change may depend on one that is being refused and is about to be undone.
                return CompletableFuture.failedFuture(notStored());
            }
            waiting.push(written);
            if (waiting.size() == 1) {
                thread.execute(this::writeChanges);
            }
        }
        var unused = deadline.apply(written.copy()).whenComplete((done, failure) -> {
            if (!written.isDone()) {
                refuseAll();
            }
        });
        return written;
    }

    /** Queues a call detail record. If the queue is full, the record is dropped and counted. */
    void record(Sql.Work work) {
        if (!records.offer(work)) {
            recordsLost.increment();
        }
    }

    /** Replaces the background task. Each step has a commit of its own, and is retried if that fails. */
    void setBackgroundTask(Task next) {
        task.set(next);
    }

    /** Waits up to a second until every write that was queued so far has been attempted. */
    void flush() {
        CompletableFuture.runAsync(this::writeAll, thread)
                .completeOnTimeout(null, 1, TimeUnit.SECONDS)
                .join();
    }

    Optional<String> problem() {
        if (busySince
                .filter(since -> since.plus(WRITE_TIMEOUT).isBefore(Instant.now()))
                .isPresent()) {
            return Optional.of("a write has not finished in " + WRITE_TIMEOUT.toSeconds() + " s");
        }
        return Stream.of(changesProblem, recordsProblem)
                .filter(text -> !text.isEmpty())
                .findFirst();
    }

    @Override
    public void close() {
        synchronized (this) {
            thread.execute(() -> {
                writeAll();
                try {
                    sql.close();
                } catch (SQLException e) {
                    LOG.error("the store did not close cleanly: {}", e.getMessage());
                }
            });
            thread.shutdown();
        }
        try {
            if (!thread.awaitTermination(WRITE_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)) {
                LOG.error("the store's last writes have not finished");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void writeAll() {
        do {
            writeChanges();
            records.drainTo(recordBatch, RECORDS_PER_COMMIT - recordBatch.size());
            recordsProblem = commit(recordBatch, recordsProblem, "call records");
            if (recordsProblem.isEmpty()) {
                recordBatch.clear();
            }
        } while (recordsProblem.isEmpty()
                && records.size() >= RECORDS_PER_COMMIT / (thread.isShutdown() ? RECORDS_PER_COMMIT : 10));
        stepTask();
    }

    private void stepTask() {
        Task current = task.get();
        AtomicBoolean last = new AtomicBoolean();
        try {
            if (current != null) {
                sql.transaction(List.of(open -> last.set(current.step(open))));
            }
            if (last.get()) {
                task.compareAndSet(current, null);
            }
        } catch (SQLException | RuntimeException e) {
            LOG.debug("the store cannot be tidied: {}", e.getMessage());
        }
    }

    private void writeChanges() {
        Map<String, Sql.Work> batch;
        Deque<CompletableFuture<Void>> futures;
        synchronized (this) {
            batch = changes;
            committing = waiting;
            changes = new LinkedHashMap<>();
            waiting = new ArrayDeque<>();
        }
        List<Sql.Work> all = new ArrayList<>(batch.values());
        if (!changesProblem.isEmpty()) {
            all.add(BatchWriter::probe);
        }
        changesProblem = commit(all, changesProblem, "changes");
        if (!changesProblem.isEmpty()) {
            synchronized (this) {
                batch.forEach(changes::putIfAbsent);
            }
            refuseAll();
            return;
        }
        synchronized (this) {
            futures = committing;
            committing = new ArrayDeque<>();
        }
        futures.descendingIterator().forEachRemaining(written -> written.complete(null));
    }

    /**
     * Tests for free space by inserting and deleting a large row. Other writes prove nothing, because undoing a change
     * often writes no page and so succeeds even on a full disk.
     */
    private static void probe(Sql sql) throws SQLException {
        sql.update("INSERT INTO forwarding VALUES ('', zeroblob(65536), NULL, NULL, 0)");
        sql.update("DELETE FROM forwarding WHERE user_id = ''");
    }

    /**
     * Fails all pending changes, because later ones may depend on earlier ones. The newest fails first, so that the
     * callers can undo them in reverse order.
     */
    private void refuseAll() {
        Deque<CompletableFuture<Void>> futures;
        synchronized (this) {
            futures = waiting;
            futures.addAll(committing);
            waiting = new ArrayDeque<>();
            committing = new ArrayDeque<>();
            if (futures.isEmpty()) {
                return;
            }
            refusing++;
        }
        futures.forEach(written -> written.completeExceptionally(notStored()));
        synchronized (this) {
            refusing--;
        }
    }

    /** Commits a batch, and returns the problem or an empty string. It logs only when failures begin or end. */
    private String commit(Collection<Sql.Work> batch, String before, String what) {
        if (batch.isEmpty()) {
            return before;
        }
        busySince = Optional.of(Instant.now());
        try {
            sql.transaction(batch);
            if (!before.isEmpty()) {
                LOG.warn("the store takes {} again", what);
            }
            return "";
        } catch (SQLException | RuntimeException e) {
            String problem = what + " cannot be written: " + e.getMessage();
            if (before.isEmpty()) {
                LOG.error("the store is failing: {}", problem);
            }
            return problem;
        } finally {
            busySince = Optional.empty();
        }
    }

    private static Refusal notStored() {
        return Refusal.explained(500, "the change could not be stored");
    }
}
