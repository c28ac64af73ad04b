package org.mcptt.server.support;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.mcptt.sip.time.Scheduler;

/** Helpers that combine futures without blocking a thread. */
public final class Futures {

    private Futures() {}

    /**
     * Returns a future that completes on {@code owner}, which must be the calling thread. A future that is already
     * complete is returned as it is, so that a server without a cluster continues synchronously.
     */
    public static <T> CompletableFuture<T> completeOn(Scheduler owner, CompletableFuture<T> future) {
        return future.isDone() ? future : future.whenCompleteAsync((result, failure) -> {}, owner);
    }

    public static <T> CompletableFuture<List<T>> allOf(List<CompletableFuture<T>> each) {
        return CompletableFuture.allOf(each.toArray(CompletableFuture<?>[]::new))
                .thenApply(all -> each.stream().map(CompletableFuture::join).toList());
    }
}
