package org.mcptt.server.support;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.mcptt.sip.time.Scheduler;

/** Ways to wait that block no thread. */
public final class Futures {

    private Futures() {}

    /** On the owner's thread. What is already done stays done, so that one node loses no turn of its loop. */
    public static <T> CompletableFuture<T> completeOn(Scheduler owner, CompletableFuture<T> slow) {
        return slow.isDone() ? slow : slow.whenCompleteAsync((result, failure) -> {}, owner);
    }

    public static <T> CompletableFuture<List<T>> allOf(List<CompletableFuture<T>> each) {
        return CompletableFuture.allOf(each.toArray(CompletableFuture<?>[]::new))
                .thenApply(all -> each.stream().map(CompletableFuture::join).toList());
    }
}
