package org.mcptt.server.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FailingDiskTest {
    @TempDir
    Path folder;

    @Test
    void whenOneChangeHasWaitedTooLongAllThatFollowedItFailFirst() throws InterruptedException {
        CompletableFuture<Void> disk = new CompletableFuture<>();
        List<String> refused = new CopyOnWriteArrayList<>();
        try (Store store = Store.open(folder.resolve("store.db"))) {
            var first = store.change("key", sql -> disk.join()).whenComplete((done, failure) -> {
                refused.add("first");
                disk.complete(null);
            });
            Thread.sleep(1000);
            var repeated = store.change("key", sql -> {}).whenComplete((done, failure) -> refused.add("repeated"));
            await().until(() -> first.isDone() && repeated.isDone());
            assertThat(repeated).isCompletedExceptionally();
            assertThat(refused).containsExactly("repeated", "first");
        }
    }

    @Test
    void aChangeThatComesWhileOthersAreUndoneIsRefusedAndTheUndoingIsWritten() {
        CompletableFuture<Void> disk = new CompletableFuture<>();
        try (Store store = Store.open(folder.resolve("store.db"))) {
            var meanwhile = store.change("key", sql -> {
                        disk.join();
                        throw new SQLException("full");
                    })
                    .handle((done, failure) ->
                            store.change("key", sql -> new HoldersLayout().insert(sql, "alias", List.of("before"))));
            disk.complete(null);
            assertThat(meanwhile.join()).isCompletedExceptionally();
            await().until(() -> store.holders().load().containsKey("alias"));
        }
    }
}
