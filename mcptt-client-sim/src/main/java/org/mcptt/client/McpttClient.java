package org.mcptt.client;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.mcptt.client.access.Account;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.call.Call;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.call.Equipment;
import org.mcptt.client.call.Handset;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventLog;
import org.mcptt.client.event.Expectation;
import org.mcptt.client.socket.Sockets;
import org.mcptt.sip.body.AnswerMode;

/**
 * A simulated handset. Any thread may use it. A command that cannot be carried out throws {@link ClientException}; what
 * comes of one that can is told in events.
 */
public final class McpttClient implements AutoCloseable {
    private static final Duration LOG_OFF_PATIENCE = Duration.ofMillis(2500);

    private final String id;
    private final String domain;
    private final Sockets sockets;
    private final Handset handset;
    private final EventLog log = new EventLog();
    private final List<Audio> heard = new ArrayList<>();
    private final CompletableFuture<Void> closed = new CompletableFuture<>();

    McpttClient(ClientBuilder settings, Account account, String domain) {
        this.id = account.mcpttId();
        this.domain = domain;
        this.sockets = new Sockets(account.server(), settings.address, settings.tls, settings.tap);
        Equipment equipment = new Equipment(
                sockets, settings.codecs, settings.queueing, requireNonNullElse(settings.speaker, heard::add));
        this.handset = new Handset(
                account,
                settings.answer,
                sockets.network(),
                sockets.scheduler(),
                equipment,
                settings.listener.andThen(log::add));
    }

    public static ClientBuilder builder() {
        return new ClientBuilder();
    }

    /** The MCPTT ID. */
    public String id() {
        return id;
    }

    /** Returns once the client is registered and its setting published. From then on it keeps itself so. */
    public void register() {
        complete(() -> handset.attachment().attach());
    }

    /** Returns once the server has the new setting. */
    public void setAnswerMode(AnswerMode setting) {
        complete(() -> handset.attachment().publish(setting));
    }

    /** Sends the INVITE. {@code callee} is an MCPTT ID, or a name in the client's domain. */
    public void call(String callee, CallOption... options) {
        String target = Identities.expand(callee, domain).text();
        Set<CallOption> chosen = CallOption.setOf(options);
        run(() -> handset.call(target, chosen));
    }

    public void answer() {
        run(() -> handset.ringing().accept());
    }

    /** 480 with warning 110. */
    public void reject() {
        run(() -> handset.ringing().reject(true));
    }

    /** A bare 480. */
    public void rejectWithoutReason() {
        run(() -> handset.ringing().reject(false));
    }

    /** Stops the ringing and sends nothing. */
    public void ignore() {
        run(() -> handset.ringing().ignore());
    }

    /** Asks for the floor at the normal priority. */
    public void press() {
        press(0);
    }

    /** Asks for the floor at this priority, or at the highest that the server allows. */
    public void press(int priority) {
        run(() -> handset.current().media().press(priority));
    }

    /** Gives the floor back. Does nothing if the call has ended. */
    public void release() {
        run(() -> handset.currentUnlessEnded().ifPresent(call -> call.media().release()));
    }

    /** Gets the floor if need be, sends the speech in real time, and returns when it is sent. The floor is kept. */
    public void talk(Audio speech) {
        complete(() -> handset.current().media().talk(speech));
    }

    public void hold() {
        run(() -> handset.current().hold(true));
    }

    public void resume() {
        run(() -> handset.current().hold(false));
    }

    /** Ends, cancels or rejects the call. Does nothing if it has ended. */
    public void hangup() {
        run(() -> handset.currentUnlessEnded().ifPresent(Call::hangUp));
    }

    /** As a script's {@code expect}: {@code "connected"}, {@code "ended 403/159"}, {@code "incoming alice 2s"}. */
    public Event expect(String event) {
        return expect(Expectation.parse(event));
    }

    /** The first matching event since the last one that matched, waited for if need be. */
    public Event expect(Expectation expectation) {
        return log.expect(expectation);
    }

    /** The events so far, matched or not: at least the last 10,000. */
    public List<Event> events() {
        return log.all();
    }

    public Event status() {
        return complete(() -> CompletableFuture.completedFuture(handset.status()));
    }

    /** Takes what was heard since the last time. A burst is all there after its {@code speech-ended}. */
    public Audio heard() {
        return complete(() -> {
            Audio all = Audio.joined(heard);
            heard.clear();
            return CompletableFuture.completedFuture(all);
        });
    }

    /** Hangs up, logs off, deregisters and closes the sockets. A silent server holds this up for under 3 s. */
    @Override
    public synchronized void close() {
        if (closed.isDone()) {
            return;
        }
        requireOtherThread();
        CompletableFuture<Boolean> off = new CompletableFuture<>();
        sockets.scheduler().execute(() -> handset.switchOff(() -> off.complete(true)));
        off.completeOnTimeout(false, LOG_OFF_PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
                .join();
        closed.complete(null);
        sockets.close();
        log.close();
    }

    private void run(Runnable command) {
        complete(() -> {
            command.run();
            return CompletableFuture.completedFuture(true);
        });
    }

    /** Starts a command on the client's thread, and waits for its outcome. */
    private <T> T complete(Supplier<CompletableFuture<T>> command) {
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

    private void requireOtherThread() {
        if (sockets.isOnOwnThread()) {
            throw new IllegalStateException("a listener cannot give commands: hand them to another thread");
        }
    }
}
