package org.mcptt.client.crowd;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Queue;
import java.util.concurrent.BlockingDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.mcptt.client.ClientBuilder;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.event.EventType;
import org.mcptt.client.socket.ClientLoop;

/**
 * Generates load by registering many clients and placing calls between them at a fixed rate, regardless of how earlier
 * calls fare. Each call uses the two clients that have been idle longest, and each of them talks once.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class Crowd implements AutoCloseable {
    private static final int PARALLEL_REGISTRATIONS = 16;
    /** This is high because each log-off takes seconds if the server does not respond. */
    private static final int PARALLEL_DEREGISTRATIONS = 200;

    private static final double MIN_RECEIVED_FRACTION = 0.95;
    private static final long SECOND_NS = 1_000_000_000;

    /**
     * Describes the load to generate.
     *
     * @param names the prefix of the user names, which are numbered from 1
     * @param rate the calls per second
     */
    public record Plan(int users, String names, double rate, Duration length, Audio speech) {
        public String user(int number) {
            return names + number;
        }
    }

    private final Plan plan;
    private final Supplier<ClientBuilder> settings;
    private final Consumer<String> progress;
    private final Tally tally = new Tally();
    private final List<ClientLoop> loops = IntStream.range(
                    0, Runtime.getRuntime().availableProcessors())
            .mapToObj(any -> new ClientLoop())
            .toList();
    private final Queue<CrowdClient> clients = new ConcurrentLinkedQueue<>();
    private final BlockingDeque<CrowdClient> free = new LinkedBlockingDeque<>();
    private final ExecutorService calls = Executors.newCachedThreadPool();

    private volatile boolean closing;

    /** Creates a load generator that passes one line to {@code progress} each second. */
    public Crowd(Plan plan, Supplier<ClientBuilder> settings, Consumer<String> progress) {
        this.plan = plan;
        this.settings = settings;
        this.progress = progress;
    }

    public Tally tally() {
        return tally;
    }

    /** Returns when the last call has ended. Throws {@link ClientException} if a user cannot register. */
    public void run() throws InterruptedException {
        long beganNs = System.nanoTime();
        addClient(1);
        inParallel(
                PARALLEL_REGISTRATIONS,
                IntStream.rangeClosed(2, plan.users())
                        .<Runnable>mapToObj(number -> () -> addClient(number))
                        .toList());
        progress.accept(String.format(
                Locale.ROOT, "%d users registered in %.1f s", plan.users(), (System.nanoTime() - beganNs) / 1e9));

        long startNs = System.nanoTime();
        long count = Math.max(1, Math.round(plan.rate() * plan.length().toMillis() / 1000));
        long seconds = 1;
        for (long placed = 0; !closing && !calls.isTerminated(); ) {
            long callNs = placed < count ? Math.round(placed * SECOND_NS / plan.rate()) : Long.MAX_VALUE;
            long waitNs = startNs + Math.min(callNs, seconds * SECOND_NS) - System.nanoTime();
            if (calls.awaitTermination(waitNs, TimeUnit.NANOSECONDS)) {
                break;
            } else if (callNs >= seconds * SECOND_NS) {
                progress.accept(String.format(Locale.ROOT, "%4d s  %s", seconds++, tally.progress()));
            } else {
                place();
                if (++placed == count) {
                    calls.shutdown();
                }
            }
        }
    }

    /** Hangs up and deregisters all clients. */
    @Override
    public void close() {
        closing = true;
        calls.shutdownNow();
        try {
            inParallel(
                    PARALLEL_DEREGISTRATIONS,
                    clients.stream()
                            .<Runnable>map(crowdClient -> crowdClient.client::close)
                            .toList());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        loops.forEach(ClientLoop::close);
    }

    private void addClient(int number) {
        CrowdClient crowdClient =
                new CrowdClient(settings.get().user(plan.user(number)).loop(loops.get(number % loops.size())), tally);
        clients.add(crowdClient);
        crowdClient.client.register();
        free.add(crowdClient);
    }

    private void place() {
        tally.place();
        if (free.size() < 2) {
            tally.fail("no two users were free: lower the rate, or add users");
            return;
        }
        CrowdClient caller = free.remove();
        CrowdClient callee = free.remove();
        calls.execute(() -> {
            try {
                runCall(caller, callee);
                tally.complete();
            } catch (ClientException failure) {
                tally.fail(failure.getMessage());
                caller.hangUp();
                callee.hangUp();
            } catch (InterruptedException closed) {
                Thread.currentThread().interrupt();
            }
            free.add(callee);
            free.add(caller);
        });
    }

    private void runCall(CrowdClient caller, CrowdClient callee) throws InterruptedException {
        caller.clearEvents();
        callee.clearEvents();
        caller.client.call(callee.client.id(), CallOption.AUTO);
        if (!caller.expect(EventType.CONNECTED).get("floor").equals("true")) {
            throw new ClientException("the call has no floor control");
        }
        callee.expect(EventType.CONNECTED);
        talkBurst(caller, callee);
        talkBurst(callee, caller);
        caller.client.hangup();
        caller.expect(EventType.ENDED);
        callee.expect(EventType.ENDED);
    }

    private void talkBurst(CrowdClient talker, CrowdClient listener) throws InterruptedException {
        talker.client.talk(plan.speech());
        int sent = Integer.parseInt(talker.expect(EventType.TALKED).get("packets"));
        talker.client.release();
        talker.expect(EventType.FLOOR_IDLE);
        int heard = listener.countReceivedPackets(sent);
        tally.addTalkBurst(sent, heard);
        if (heard < MIN_RECEIVED_FRACTION * sent) {
            throw new ClientException("more than a twentieth of a turn was lost");
        }
    }

    /** Runs the tasks on a thread pool. It stops at the first failure and rethrows that exception. */
    private static void inParallel(int threads, List<Runnable> tasks) throws InterruptedException {
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        try {
            for (Future<?> task : tasks.stream().map(pool::submit).toList()) {
                task.get();
            }
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e);
        } finally {
            pool.shutdownNow();
        }
    }
}
