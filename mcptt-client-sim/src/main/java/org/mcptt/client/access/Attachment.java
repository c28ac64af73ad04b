package org.mcptt.client.access;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;

/** Keeps the client registered and its setting published, one request at a time, and gets both back when they are lost. */
public final class Attachment {
    /** How long the user is kept waiting for a response. The request itself is repeated for longer. */
    public static final Duration PATIENCE = Duration.ofSeconds(5);

    private static final Duration LAG_PAUSE = Duration.ofMillis(300);
    private static final int LAG_RETRIES = 6;
    private static final Duration SHORTEST_PAUSE = Duration.ofSeconds(1);
    private static final Duration LONGEST_RETRY = Duration.ofSeconds(16);

    private final ServiceAccess access;
    private final Account account;
    private final Consumer<Event> events;
    private final Publication publication;
    private final FlowKeeper flow;
    private final Alarm reregister;
    private final Alarm republish;
    /** While a request is out, the user's patience; otherwise the pause before the next try. */
    private final Alarm timer;

    private final List<CompletableFuture<Void>> waiting = new ArrayList<>();
    private AnswerMode setting;
    private boolean registerDue;
    private boolean publishDue;
    private boolean registerAfterPublish;
    private boolean asking;
    /** Retries left for a PUBLISH that may have overtaken its third-party REGISTER; negative if we did not just register. */
    private int lagRetries = -1;

    private Duration retry = SHORTEST_PAUSE;
    private boolean attached;
    private boolean stopped;
    private boolean unreachable;

    public Attachment(ServiceAccess access, AnswerMode setting, Consumer<Event> events) {
        Scheduler scheduler = access.endpoint().scheduler();
        this.access = access;
        this.account = access.account();
        this.setting = setting;
        this.events = events;
        this.publication = new Publication(access, account);
        this.reregister = new Alarm(scheduler);
        this.republish = new Alarm(scheduler);
        this.timer = new Alarm(scheduler);
        this.flow = new FlowKeeper(scheduler, account.keepAlive(), () -> {
            unreachable = true;
            lose("the connection to " + account.server() + " was closed");
            startOver();
        });
    }

    public AnswerMode setting() {
        return setting;
    }

    public boolean isAttached() {
        return attached;
    }

    /** Whether the last request got no response at all. */
    public boolean isUnreachable() {
        return unreachable;
    }

    /** Another request, such as an INVITE, got no response. */
    public void noteSilence() {
        unreachable = true;
    }

    /** Registers and publishes. A failure is reported, and then tried again until {@link #detach}. */
    public CompletableFuture<Void> attach() {
        CompletableFuture<Void> done = await();
        startOver();
        return done;
    }

    public CompletableFuture<Void> publish(AnswerMode changed) {
        CompletableFuture<Void> done = await();
        setting = changed;
        publishDue = true;
        proceed();
        return done.thenRun(() -> events.accept(Event.of(EventType.SETTING).with("answer", changed.settingValue())));
    }

    /** Logs off and deregisters. */
    public void detach(Runnable done) {
        stopped = true;
        unreachable = false;
        flow.stop();
        List.of(reregister, republish, timer).forEach(Alarm::cancel);
        Runnable deregister = () -> access.registration.deregister(response -> {
            lose(response.isSuccess() ? "logged off" : failure("REGISTER", response));
            done.run();
        });
        if (!access.registration.isBound()) {
            done.run();
        } else if (publication.exists()) {
            // A core would keep the contact even if the MCPTT server behind it has gone.
            timer.set(SHORTEST_PAUSE, deregister);
            publication.remove(response -> {
                if (timer.isSet()) {
                    timer.set(Duration.ZERO, deregister);
                }
            });
        } else {
            deregister.run();
        }
    }

    private CompletableFuture<Void> await() {
        CompletableFuture<Void> done = new CompletableFuture<>();
        waiting.add(done);
        if (asking && !timer.isSet()) {
            timer.set(PATIENCE, this::silent);
        }
        return done;
    }

    private void startOver() {
        registerDue = true;
        publishDue = true;
        proceed();
    }

    private void proceed() {
        if (asking || stopped) {
            return;
        }
        if (registerDue) {
            registerDue = false;
            registerAfterPublish = false;
            access.registration.register(asking(this::onRegisterResponse));
        } else if (publishDue) {
            publishDue = false;
            boolean conditional = publication.exists();
            publication.publish(setting, asking(response -> onPublishResponse(response, conditional)));
        } else {
            settle();
        }
    }

    private Consumer<SipResponse> asking(Consumer<SipResponse> handler) {
        asking = true;
        timer.set(PATIENCE, this::silent);
        return response -> {
            if (!stopped) {
                asking = false;
                unreachable = response.isLocal();
                timer.cancel();
                handler.accept(response);
            }
        };
    }

    private void onRegisterResponse(SipResponse response) {
        if (!response.isSuccess()) {
            failed(failure("REGISTER", response));
            return;
        }
        lagRetries = LAG_RETRIES;
        flow.keep(requireNonNull(access.proxy.latest()));
        reregister.set(halfOf(access.registration.lifetime(response)), () -> {
            registerDue = true;
            proceed();
        });
        proceed();
    }

    private void onPublishResponse(SipResponse response, boolean conditional) {
        if (response.isSuccess()) {
            republish.set(Collections.min(List.of(halfOf(Publication.lifetime(response)), account.refresh())), () -> {
                publishDue = true;
                proceed();
            });
            registerDue |= registerAfterPublish;
            proceed();
        } else if (response.status() == 412 && conditional) {
            // A server that lost the publication may have lost the contact too.
            registerAfterPublish = lagRetries < 0;
            publishDue = true;
            lose("the server has forgotten this client");
            proceed();
        } else if (response.status() == 404 && lagRetries < 0) {
            lose("the server has forgotten this client");
            startOver();
        } else if (response.status() == 404 && lagRetries > 0) {
            lagRetries--;
            publishDue = true;
            timer.set(LAG_PAUSE, this::proceed);
        } else {
            failed(failure("PUBLISH", response));
        }
    }

    private void settle() {
        lagRetries = -1;
        retry = SHORTEST_PAUSE;
        if (!attached) {
            attached = true;
            events.accept(Event.of(EventType.REGISTERED)
                    .with("user", account.mcpttId())
                    .with("public-identity", account.publicIdentity().text())
                    .with("server", account.server().toString())
                    .with("answer", setting.settingValue()));
        }
        takeWaiting().forEach(done -> done.complete(null));
    }

    private void silent() {
        unreachable = true;
        report("no answer from " + account.server() + "; is the server running?");
    }

    private void failed(String reason) {
        reregister.cancel();
        republish.cancel();
        registerDue = true;
        publishDue = true;
        timer.set(retry, this::proceed);
        retry = Collections.min(List.of(retry.multipliedBy(2), LONGEST_RETRY));
        report(reason);
    }

    private void report(String reason) {
        lose(reason);
        takeWaiting().forEach(done -> done.completeExceptionally(new ClientException(reason)));
    }

    private void lose(String reason) {
        if (attached) {
            attached = false;
            events.accept(Event.of(EventType.UNREGISTERED).with("reason", reason));
        }
    }

    private List<CompletableFuture<Void>> takeWaiting() {
        List<CompletableFuture<Void>> all = List.copyOf(waiting);
        waiting.clear();
        return all;
    }

    private String failure(String method, SipResponse response) {
        return response.isLocal()
                ? response.reason()
                : account.server() + " refused the " + method + " of " + account.publicIdentity() + ": "
                        + Refusal.of(response);
    }

    private static Duration halfOf(Duration lifetime) {
        return Collections.max(List.of(lifetime.dividedBy(2), SHORTEST_PAUSE));
    }
}
