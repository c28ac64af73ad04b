package org.mcptt.client;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.socket.ClientLoop;

/** Runs commands on the client's event loop, and blocks the calling thread until they finish. */
final class ClientThread {
    final ClientLoop loop;

    private final boolean ownsLoop;
    private final CompletableFuture<Void> closed = new CompletableFuture<>();

    ClientThread(@Nullable ClientLoop shared) {
        this.ownsLoop = shared == null;
        this.loop = shared == null ? new ClientLoop() : shared;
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
        if (closed.isDone()) {
            throw new ClientException("the client is closed");
        }
        CompletableFuture<T> outcome =
                CompletableFuture.completedFuture(command).thenComposeAsync(Supplier::get, loop.scheduler());
        try {
            CompletableFuture.anyOf(outcome, closed).get();
            if (!outcome.isDone()) {
                throw new ClientException("the client is closed");
            }
            return outcome.get();
        } catch (ExecutionException e) {
            // A new exception is thrown so that the stack trace shows the caller.
            throw e.getCause() instanceof ClientException refused
                    ? new ClientException(refused.getMessage())
                    : new IllegalStateException(e.getCause());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new ClientException("interrupted");
        }
    }

    /** Runs {@code task} on the event loop, and waits until it reports completion or the timeout expires. */
    void await(Consumer<Runnable> task, Duration timeout) {
        requireOtherThread();
        CompletableFuture<Boolean> done = new CompletableFuture<>();
        loop.scheduler().execute(() -> task.accept(() -> done.complete(true)));
        done.completeOnTimeout(false, timeout.toMillis(), TimeUnit.MILLISECONDS).join();
    }

    /**
     * Waits for {@code finalTask}, closes the socket, and stops the event loop unless it is shared. Later calls do
     * nothing.
     */
    synchronized void close(Consumer<Runnable> finalTask, Duration timeout, Runnable closeSocket) {
        if (!closed.isDone()) {
            await(finalTask, timeout);
            closed.complete(null);
            closeSocket.run();
            if (ownsLoop) {
                loop.close();
            }
        }
    }

    private void requireOtherThread() {
        if (loop.isCurrentThread()) {
            throw new IllegalStateException("a listener cannot give commands: hand them to another thread");
        }
    }
}
