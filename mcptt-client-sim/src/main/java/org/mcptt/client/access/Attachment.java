package org.mcptt.client.access;

import static java.util.Objects.requireNonNull;
import static org.mcptt.client.access.Backoff.MIN_DELAY;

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

/**
 * Keeps the client registered and its answer mode published, and restores both if the server loses them. It sends one
 * REGISTER or PUBLISH at a time.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class Attachment {
    /**
     * The timeout after which a missing response is reported to the user. The SIP transaction itself retransmits for
     * longer.
     */
    public static final Duration PATIENCE = Duration.ofSeconds(5);

    private static final Duration PUBLISH_RETRY_DELAY = Duration.ofMillis(300);
    private static final int MAX_PUBLISH_RETRIES = 6;

    private final ServiceAccess access;
    private final Account account;
    private final Consumer<Event> events;
    private final Publication publication;
    private final FlowKeepAlive flow;
    private final Alarm reregister;
    private final Alarm republish;
    /** Times the response while a request is pending, and otherwise the delay before a PUBLISH is repeated. */
    private final Alarm timer;

    private final Backoff backoff;

    private final List<CompletableFuture<Void>> waiting = new ArrayList<>();
    private AnswerMode setting;
    private boolean registerDue;
    private boolean publishDue;
    private boolean registerAfterPublish;
    private boolean requestPending;
    /**
     * Counts the retries left for a PUBLISH that may have overtaken the third-party REGISTER. It is negative unless the
     * client has just registered.
     */
    private int publishRetriesLeft = -1;

    /** Counts the flows that have failed. The response to a request on an earlier flow is ignored. */
    private int flowNumber;

    private String lastFailure = "";
    private boolean started;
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
        this.backoff = new Backoff(scheduler);
        this.flow = new FlowKeepAlive(scheduler, account.keepAlive(), () -> {
            unreachable = true;
            replaceFlow("the connection to " + account.server() + " was closed");
        });
    }

    public AnswerMode setting() {
        return setting;
    }

    public boolean isAttached() {
        return attached;
    }

    /** Returns whether the last request got no response at all. */
    public boolean isUnreachable() {
        return unreachable;
    }

    /** Records that another request, such as an INVITE, got no response. */
    public void noteSilence() {
        unreachable = true;
    }

    /** Registers and publishes. A failure is reported, and the attempt is repeated until {@link #detach} is called. */
    public CompletableFuture<Void> attach() {
        CompletableFuture<Void> done = addWaiter();
        started = true;
        registerAndPublish();
        return done;
    }

    /** Is like {@link #attach}, but does not wait for a Retry-After to pass. It is for an emergency call. */
    public CompletableFuture<Void> attachUrgently() {
        backoff.cancel();
        return attach();
    }

    /** Refreshes the publication ahead of time, which shows whether the server still knows this client. */
    public void verify() {
        if (started && !requestPending) {
            publishDue = true;
            sendNextRequest();
        }
    }

    /** Registers again at once, because the server can no longer reach the client where it registered. */
    public void replaceFlow(String reason) {
        flowNumber++;
        flow.stop();
        if (started && !stopped) {
            requestPending = false;
            timer.cancel();
            markUnregistered(reason);
            registerAndPublish();
        }
    }

    /** Returns a number that changes with the client's connection or address. A dialog must then be refreshed. */
    public int flowNumber() {
        return flowNumber;
    }

    /** Registers again if the response shows that a NAT has changed the client's address, and returns whether it did. */
    public boolean followMove(SipResponse response) {
        boolean moved = attached && flow.hasMoved(response);
        if (moved) {
            replaceFlow("the server sees this client at another address");
        }
        return moved;
    }

    public CompletableFuture<Void> publish(AnswerMode changed) {
        CompletableFuture<Void> done = addWaiter();
        setting = changed;
        publishDue = true;
        sendNextRequest();
        return done.thenRun(() -> events.accept(Event.of(EventType.SETTING).with("answer", changed.settingValue())));
    }

    /** Logs off and deregisters. */
    public void detach(Runnable done) {
        stopped = true;
        unreachable = false;
        flow.stop();
        backoff.cancel();
        List.of(reregister, republish, timer).forEach(Alarm::cancel);
        Runnable deregister = () -> access.registration.deregister(response -> {
            markUnregistered(response.isSuccess() ? "logged off" : failure("REGISTER", response));
            done.run();
        });
        if (!access.registration.isBound()) {
            done.run();
        } else if (publication.exists()) {
            // Deregister even if the PUBLISH gets no response: an IMS core keeps the contact when the MCPTT server is
            // down.
            timer.set(MIN_DELAY, deregister);
            publication.remove(response -> {
                if (timer.isSet()) {
                    timer.set(Duration.ZERO, deregister);
                }
            });
        } else {
            deregister.run();
        }
    }

    private CompletableFuture<Void> addWaiter() {
        if (backoff.forbidsSending() && !backoff.isBrief()) {
            return CompletableFuture.failedFuture(new ClientException(lastFailure));
        }
        CompletableFuture<Void> done = new CompletableFuture<>();
        waiting.add(done);
        if (requestPending && !timer.isSet()) {
            timer.set(PATIENCE, this::onResponseTimeout);
        }
        return done;
    }

    private void registerAndPublish() {
        registerDue = true;
        publishDue = true;
        sendNextRequest();
    }

    private void sendNextRequest() {
        if (requestPending || stopped || backoff.forbidsSending()) {
            return;
        }
        backoff.cancel();
        if (registerDue) {
            registerDue = false;
            registerAfterPublish = false;
            access.registration.register(trackRequest(this::onRegisterResponse));
        } else if (publishDue) {
            publishDue = false;
            boolean conditional = publication.exists();
            publication.publish(setting, trackRequest(response -> onPublishResponse(response, conditional)));
        } else {
            markRegistered();
        }
    }

    private Consumer<SipResponse> trackRequest(Consumer<SipResponse> handler) {
        requestPending = true;
        timer.set(PATIENCE, this::onResponseTimeout);
        int sentOn = flowNumber;
        return response -> {
            if (!stopped && sentOn == flowNumber && !followMove(response)) {
                requestPending = false;
                unreachable = response.isLocal();
                timer.cancel();
                handler.accept(response);
            }
        };
    }

    private void onRegisterResponse(SipResponse response) {
        if (!response.isSuccess()) {
            scheduleRetry("REGISTER", response);
            return;
        }
        publishRetriesLeft = MAX_PUBLISH_RETRIES;
        flow.start(requireNonNull(access.proxy.latest()), response);
        reregister.set(halfOf(access.registration.lifetime(response)), () -> {
            registerDue = true;
            sendNextRequest();
        });
        sendNextRequest();
    }

    private void onPublishResponse(SipResponse response, boolean conditional) {
        if (response.isSuccess()) {
            republish.set(Collections.min(List.of(halfOf(Publication.lifetime(response)), account.refresh())), () -> {
                publishDue = true;
                sendNextRequest();
            });
            registerDue |= registerAfterPublish;
            sendNextRequest();
        } else if (response.status() == 412 && conditional) {
            // A server that lost the publication may have lost the contact too.
            registerAfterPublish = publishRetriesLeft < 0;
            publishDue = true;
            markUnregistered("the server has forgotten this client");
            sendNextRequest();
        } else if (response.status() == 404 && publishRetriesLeft < 0) {
            markUnregistered("the server has forgotten this client");
            registerAndPublish();
        } else if (response.status() == 404 && publishRetriesLeft > 0) {
            publishRetriesLeft--;
            publishDue = true;
            timer.set(PUBLISH_RETRY_DELAY, this::sendNextRequest);
        } else {
            scheduleRetry("PUBLISH", response);
        }
    }

    private void markRegistered() {
        publishRetriesLeft = -1;
        backoff.reset();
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

    private void onResponseTimeout() {
        unreachable = true;
        reportFailure("no answer from " + account.server() + "; is the server running?");
    }

    private void scheduleRetry(String method, SipResponse response) {
        reregister.cancel();
        republish.cancel();
        registerDue = true;
        publishDue = true;
        lastFailure = failure(method, response);
        backoff.schedule(response, this::sendNextRequest);
        if (backoff.isBrief()) {
            markUnregistered(lastFailure);
        } else {
            reportFailure(lastFailure);
        }
    }

    private void reportFailure(String reason) {
        markUnregistered(reason);
        takeWaiting().forEach(done -> done.completeExceptionally(new ClientException(reason)));
    }

    private void markUnregistered(String reason) {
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
        return Collections.max(List.of(lifetime.dividedBy(2), MIN_DELAY));
    }
}
