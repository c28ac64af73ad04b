package org.mcptt.client;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.socket.Sockets;

/** Carries commands to the client's own thread, and waits for them. */
final class ClientThread {
    private final Sockets sockets;
    private final CompletableFuture<Void> closed = new CompletableFuture<>();

    ClientThread(Sockets sockets) {
        this.sockets = sockets;
    }

    void run(Runnable command) {
        var unused = get(() -> {
            command.run();
            return true;
        });
    }

    <T> T get(Supplier<T> query) {
        return complete(() -> CompletableFuture.completedFuture(query.get()));
    }

    /** Starts a command, and waits for its outcome. */
    <T> T complete(Supplier<CompletableFuture<T>> command) {
        requireOtherThread();
        CompletableFuture<T> outcome =
                CompletableFuture.completedFuture(command).thenComposeAsync(Supplier::get, sockets.scheduler());
        try {
            CompletableFuture.anyOf(outcome, closed).get();
            if (!outcome.isDone()) {
                throw new ClientException("the client is closed");
            }
            return outcome.get();
        } catch (ExecutionException e) {
            // Thrown anew, so that its stack trace shows the caller.
            throw e.getCause() instanceof ClientException refused
                    ? new ClientException(refused.getMessage())
                    : new IllegalStateException(e.getCause());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new ClientException("interrupted");
        }
    }

    /** Ends the thread once {@code last} says that it is done, or when the patience is up. Only the first call counts. */
    synchronized void close(Consumer<Runnable> last, Duration patience) {
        if (closed.isDone()) {
            return;
        }
        requireOtherThread();
        CompletableFuture<Boolean> done = new CompletableFuture<>();
        sockets.scheduler().execute(() -> last.accept(() -> done.complete(true)));
        done.completeOnTimeout(false, patience.toMillis(), TimeUnit.MILLISECONDS)
                .join();
        closed.complete(null);
        sockets.close();
    }

    private void requireOtherThread() {
        if (sockets.isOnOwnThread()) {
            throw new IllegalStateException("a listener cannot give commands: hand them to another thread");
        }
    }
}
