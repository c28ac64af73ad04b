package org.mcptt.client.service;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.access.Attachment;
import org.mcptt.client.access.Refusal;
import org.mcptt.client.access.ServiceAccess;
import org.mcptt.client.call.Handset;
import org.mcptt.client.call.Service;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.sip.body.AliasPresence;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.McpttInfo.Element;
import org.mcptt.sip.body.Multipart;
import org.mcptt.sip.dialog.Subscriber;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Tokens;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.transport.Flow;

/**
 * Activates and deactivates the user's functional aliases (TS 24.379 9A.2.1). The first command subscribes to their
 * status. A PUBLISH must list every wanted alias, so commands wait for the first NOTIFY and then run one at a time.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class Aliases implements Service, Subscriber.Listener {
    /** Lists the operations on functional aliases. */
    public enum Verb {
        ACTIVATE,
        TAKE_OVER,
        DEACTIVATE,
        STATUS
    }

    /** Holds a queued operation. {@code id} matches its PUBLISH with the NOTIFY that reports the result. */
    private record Task(Verb verb, String alias, String id) {}

    /** A command waits for a Retry-After up to this long, once. Otherwise it is refused. */
    private static final Duration MAX_COMMAND_WAIT = Duration.ofSeconds(30);

    private final Handset handset;
    private final ServiceAccess access;
    private final Deque<Task> tasks = new ArrayDeque<>();
    private final Alarm notifyTimer;
    /** Runs during the server's Retry-After, in which nothing is sent. */
    private final Alarm retryAfter;

    /** Holds the response that refuses each command until its Retry-After has passed. */
    private @Nullable SipResponse standingRefusal;

    /** Holds the task that has already waited for a Retry-After. */
    private @Nullable Task deferred;

    private Set<String> active = Set.of();
    private @Nullable Subscriber subscriber;
    private @Nullable Task published;
    private boolean used;
    private boolean stateKnown;

    public Aliases(Handset handset) {
        this.handset = handset;
        this.access = handset.access();
        this.notifyTimer = new Alarm(handset.scheduler());
        this.retryAfter = new Alarm(handset.scheduler());
    }

    /** Queues an operation. {@code alias} is empty for {@link Verb#STATUS}. */
    public void ask(Verb verb, String alias) {
        tasks.add(new Task(verb, alias, Tokens.next()));
        used = true;
        runNextTask();
    }

    private void runNextTask() {
        if (retryAfter.isSet()) {
            while (standingRefusal != null && !tasks.isEmpty()) {
                handset.tell(refusal(tasks.remove(), standingRefusal));
            }
            return;
        }
        if (subscriber == null && !tasks.isEmpty()) {
            subscribe();
        }
        while (stateKnown && published == null && !tasks.isEmpty()) {
            begin(tasks.remove());
        }
    }

    /** Pauses for the response's Retry-After, if it has one. Returns whether the next task is to wait for that. */
    private boolean pause(SipResponse refusal, @Nullable Task next) {
        Optional<Duration> delay = Refusal.retryAfter(refusal);
        if (delay.isEmpty()) {
            return false;
        }
        boolean waits = delay.get().compareTo(MAX_COMMAND_WAIT) <= 0 && (next == null || !next.equals(deferred));
        deferred = next;
        standingRefusal = waits ? null : refusal;
        retryAfter.set(Duration.ofSeconds(Math.max(1, delay.get().toSeconds())), () -> {
            if (subscriber == null) {
                subscribe();
            }
            runNextTask();
        });
        return waits;
    }

    private void subscribe() {
        SipRequest request = request("SUBSCRIBE", AliasPresence.FOR_EVER)
                .with("Accept", AliasPresence.MEDIA_TYPE)
                .withBody(info().with(Element.REQUEST_TYPE, AliasPresence.REQUEST_TYPE)
                        .toBody());
        Subscriber started = new Subscriber(access.endpoint(), request, access.localParty(), this);
        subscriber = started;
        started.start(Flow.through(access.account().server()), access::ask);
        awaitNotify();
    }

    private void awaitNotify() {
        notifyTimer.set(
                Attachment.PATIENCE, () -> ended(Optional.of(SipResponse.local(408, "the server did not notify"))));
    }

    private void begin(Task task) {
        boolean held = active.contains(task.alias());
        if (task.verb() == Verb.STATUS) {
            handset.tell(
                    Event.of(EventType.ALIASES).with("active", active.isEmpty() ? "none" : String.join(",", active)));
        } else if (held == (task.verb() == Verb.DEACTIVATE)) {
            publish(task);
        } else {
            handset.tell(change(task.alias(), held));
        }
    }

    private void publish(Task task) {
        Set<String> wanted = new LinkedHashSet<>(active);
        if (!wanted.remove(task.alias())) {
            wanted.add(task.alias());
        }
        List<AliasPresence.Entry> entries = (wanted.isEmpty() ? active : wanted)
                .stream()
                        .map(alias -> new AliasPresence.Entry(access.account().clientId(), alias, "", ""))
                        .toList();
        AliasPresence document =
                new AliasPresence(access.account().mcpttId(), entries, task.verb() == Verb.TAKE_OVER, task.id());
        published = task;
        awaitNotify();
        access.ask(
                request("PUBLISH", wanted.isEmpty() ? 0 : AliasPresence.FOR_EVER)
                        .withBody(Multipart.of(info().toBody(), document.toBody())),
                response -> {
                    if (!response.isSuccess() && task.equals(published)) {
                        published = null;
                        notifyTimer.cancel();
                        if (pause(response, task)) {
                            tasks.addFirst(task);
                        } else {
                            handset.tell(refusal(task, response));
                        }
                        runNextTask();
                    }
                });
    }

    @Override
    public void notified(SipRequest notify) {
        Bodies.of(notify).aliasPresence().ifPresentOrElse(this::onState, () -> {
            // If no state is known yet, a NOTIFY without a document means that no alias is active.
            if (!stateKnown) {
                onState(new AliasPresence("", List.of(), false, ""));
            }
        });
    }

    private void onState(AliasPresence state) {
        Set<String> before = active;
        active = aliasesWithStatus(state, AliasPresence.ACTIVATED);
        deferred = stateKnown ? deferred : null;
        stateKnown = true;
        before.stream().filter(alias -> !active.contains(alias)).forEach(alias -> handset.tell(change(alias, false)));
        active.stream().filter(alias -> !before.contains(alias)).forEach(alias -> handset.tell(change(alias, true)));
        if (published == null || isResolvedBy(published, state)) {
            published = null;
            notifyTimer.cancel();
            // Defer the next task until the NOTIFY's 200 has been sent.
            handset.scheduler().execute(this::runNextTask);
        }
    }

    private boolean isResolvedBy(Task task, AliasPresence state) {
        if (active.contains(task.alias()) != (task.verb() == Verb.DEACTIVATE)) {
            return true;
        }
        if (!state.requestId().equals(task.id())
                || aliasesWithStatus(state, "activating").contains(task.alias())) {
            return false;
        }
        boolean possible =
                aliasesWithStatus(state, AliasPresence.TAKE_OVER_POSSIBLE).contains(task.alias());
        handset.tell(Event.of(EventType.REFUSED)
                .with("request", "alias")
                .with("alias", task.alias())
                .with("take-over-possible", possible)
                .with("reason", possible ? "another user holds it" : "the server did not grant it"));
        return true;
    }

    @Override
    public void ended(Optional<SipResponse> refusal) {
        SipResponse cause = refusal.orElse(SipResponse.local(481, "the server ended the subscription"));
        if (published != null) {
            tasks.addFirst(published);
        }
        if (!pause(cause, tasks.peek())) {
            tasks.forEach(task -> handset.tell(refusal(task, cause)));
            tasks.clear();
        }
        unsubscribe();
    }

    /** Subscribes again, because a server that lost the registration has also lost the subscription. */
    @Override
    public void registered() {
        if (used) {
            if (published != null) {
                tasks.addFirst(published);
            }
            unsubscribe();
            if (!retryAfter.isSet()) {
                subscribe();
            }
        }
    }

    @Override
    public void switchOff() {
        tasks.clear();
        used = false;
        retryAfter.cancel();
        unsubscribe();
    }

    @Override
    public Event describe(Event status) {
        return status.with("aliases", active.isEmpty() ? null : String.join(",", active));
    }

    private void unsubscribe() {
        if (subscriber != null) {
            subscriber.cancel();
        }
        subscriber = null;
        published = null;
        stateKnown = false;
        notifyTimer.cancel();
    }

    private SipRequest request(String method, long seconds) {
        return access.request(method)
                .with(Headers.of("Event", AliasPresence.EVENT, "Expires", String.valueOf(seconds)));
    }

    private McpttInfo info() {
        return access.account()
                .info()
                .with(Element.REQUEST_URI, access.account().mcpttId());
    }

    private static Set<String> aliasesWithStatus(AliasPresence state, String status) {
        return state.entries().stream()
                .filter(entry -> entry.status().equals(status))
                .flatMap(entry -> Uri.tryParse(entry.alias()).stream())
                .map(Uri::addressOfRecord)
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    private static Event change(String alias, boolean activated) {
        return Event.of(activated ? EventType.ALIAS_ACTIVATED : EventType.ALIAS_DEACTIVATED)
                .with("alias", alias);
    }

    private static Event refusal(Task task, SipResponse response) {
        return Refusal.of(response).event("alias").with("alias", task.alias().isEmpty() ? null : task.alias());
    }
}
