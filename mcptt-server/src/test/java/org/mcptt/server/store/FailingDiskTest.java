package org.mcptt.server.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.cdr.RecordQuery;

/** Tests the store on a disk that is slow or full. */
class FailingDiskTest {
    @TempDir
    Path folder;

    @Test
    void whenOneChangeHasWaitedTooLongAllThatFollowedItFailFirst() throws SQLException {
        CompletableFuture<Void> disk = new CompletableFuture<>();
        List<String> refused = new CopyOnWriteArrayList<>();
        List<CompletableFuture<Void>> deadlines = new ArrayList<>();
        try (BatchWriter writer =
                new BatchWriter(new Sql(DriverManager.getConnection("jdbc:sqlite::memory:")), wait -> {
                    deadlines.add(wait);
                    return wait;
                })) {
            var first = writer.change("key", sql -> disk.join()).whenComplete((done, failure) -> refused.add("first"));
            var repeated = writer.change("key", sql -> {}).whenComplete((done, failure) -> refused.add("repeated"));
            deadlines.get(0).completeExceptionally(new TimeoutException());
            disk.complete(null);
            assertThat(first).isCompletedExceptionally();
            assertThat(repeated).isCompletedExceptionally();
            assertThat(refused).containsExactly("repeated", "first");
        }
    }

    @Test
    void aChangeThatComesWhileOthersAreUndoneIsRefusedAndTheUndoingIsWritten() {
        CompletableFuture<Void> disk = new CompletableFuture<>();
        try (Store store = Store.open(folder.resolve("store.db"))) {
            var refusedMeanwhile = store.change("key", sql -> {
                        disk.join();
                        throw new SQLException("full");
                    })
                    .handle((done, failure) -> store.change(
                                    "key", sql -> new AliasHolderTableMapper().insert(sql, "alias", List.of("before")))
                            .isCompletedExceptionally());
            disk.complete(null);
            assertThat(refusedMeanwhile.join()).isTrue();
            await().until(() -> store.holders().load().containsKey("alias"));
        }
    }

    @Test
    void oldRecordsAreForgottenWhileNewOnesCannotBeWritten() {
        try (Store store = Store.open(folder.resolve("store.db"))) {
            for (int i = 0; i < 4500; i++) {
                store.record(StoreTest.call("old", "sip:bob@x", Outcome.ENDED, 0));
            }
            await().until(() -> count(store) == 4500);
            store.change("full", sql -> sql.query("PRAGMA max_page_count = 1", row -> {}))
                    .join();
            store.record(StoreTest.call("new", "x".repeat(100_000), Outcome.ENDED, 10));
            await().until(() -> store.problem().isPresent());

            store.forgetRecordsBefore(Instant.parse("2026-12-21T12:05:00Z"));
            await().until(() -> count(store) == 1 && store.problem().isEmpty());
            assertThat(store.recordsLost()).isZero();
        }
    }

    @Test
    void anUndoingThatWritesNothingDoesNotMakeAFullStoreHealthy() {
        AtomicInteger pages = new AtomicInteger(1);
        Sql.Work limit = sql -> sql.query("PRAGMA max_page_count = " + pages, row -> {});
        try (Store store = Store.open(folder.resolve("store.db"))) {
            var large = store.change("key", sql -> {
                limit.on(sql);
                new AliasHolderTableMapper().insert(sql, "x".repeat(20_000), List.of("sip:a@x"));
            });
            await().until(large::isCompletedExceptionally);
            var undoing = store.change("key", limit);
            await().until(undoing::isDone);
            assertThat(count(store)).isZero();
            assertThat(store.problem()).isPresent();

            pages.set(100_000);
            await().until(() -> store.problem().isEmpty());
            assertThat(store.forwarding().load()).isEmpty();
        }
    }

    private static int count(Store store) {
        AtomicInteger found = new AtomicInteger();
        store.search(RecordQuery.of(Optional.empty()), call -> found.incrementAndGet());
        return found.get();
    }
}
