package org.mcptt.sip.dialog;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.Parameters;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Syntax;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.transaction.DialogHandler;
import org.mcptt.sip.transaction.ServerTransaction;
import org.mcptt.sip.transaction.SipEndpoint;
import org.mcptt.sip.transport.Link;

/**
 * The notifier's side of a subscription (RFC 6665). Only one NOTIFY is outstanding at a time, and each carries the
 * state at the moment when it is sent.
 */
public final class Subscription {
    private static final long DEFAULT_SECONDS = 3600;

    /**
     * The responses to a NOTIFY that end the subscription: those of RFC 6665 4.2.2, and a proxy's for a timeout or a
     * lost flow.
     */
    private static final Set<Integer> FATAL =
            Set.of(404, 405, 410, 416, 480, 481, 482, 483, 484, 485, 489, 501, 604, 408, 430, 477);

    private final DialogContext context;
    private final String event;
    private final Supplier<Body> state;
    private final Consumer<Subscription> ended;
    private final Alarm expiry;
    private final Alarm retry;
    private final DialogHandler handler = new Requests();
    private Instant expires = Instant.MIN;
    private @Nullable String terminated;
    private byte @Nullable [] lastNotified;
    private boolean notifying;
    private boolean due;

    /** A snapshot of a subscription as plain data, from which another process can take it over. */
    public record State(Dialog dialog, String event, Instant expires) {}

    /** Throws {@link BadMessageException} if the SUBSCRIBE cannot establish a dialog. Nothing is sent yet. */
    public Subscription(
            ServerTransaction subscribe, LocalParty local, Supplier<Body> state, Consumer<Subscription> ended) {
        this(
                new DialogContext(subscribe.endpoint(), Dialog.asUas(subscribe), local),
                subscribe.request().required("Event"),
                state,
                ended);
    }

    /** Takes over a subscription from another process. Nothing is sent yet. */
    public Subscription(
            SipEndpoint endpoint, State before, LocalParty local, Supplier<Body> state, Consumer<Subscription> ended) {
        this(DialogContext.resuming(endpoint, before.dialog(), local), before.event(), state, ended);
        expires = before.expires();
    }

    private Subscription(DialogContext context, String event, Supplier<Body> state, Consumer<Subscription> ended) {
        this.context = context;
        this.event = event;
        this.state = state;
        this.ended = ended;
        this.expiry = new Alarm(context.endpoint.scheduler());
        this.retry = new Alarm(context.endpoint.scheduler());
    }

    public State state() {
        return new State(context.dialog(), event, expires);
    }

    /** Sets the action to run when the {@link #state()} has changed or is about to. */
    public void onStateChanged(Runnable listener) {
        context.changed = listener;
    }

    /** Continues a subscription that was taken over. The NOTIFY gives the subscriber our Contact (RFC 6665 4.4.1). */
    public void resume() {
        context.register(handler);
        expireAfter(Duration.between(context.endpoint.scheduler().now(), expires));
    }

    /** Discards the subscription locally, without sending a NOTIFY. */
    public void letGo() {
        due = false;
        close("deactivated");
    }

    /** Accepts the first SUBSCRIBE or a refresh, and sends a NOTIFY. */
    public void accept(ServerTransaction subscribe) {
        long seconds = subscribe.request().expires().orElse(DEFAULT_SECONDS);
        context.register(handler);
        context.retarget(subscribe);
        subscribe.respond(SipResponse.of(200)
                .with(Headers.of("Contact", context.local.contact(), "Expires", String.valueOf(seconds))));
        expires = context.endpoint.scheduler().now().plusSeconds(seconds);
        expireAfter(Duration.ofSeconds(seconds));
    }

    private void expireAfter(Duration time) {
        if (time.isZero() || time.isNegative()) {
            finish("timeout");
        } else {
            expiry.set(time, () -> finish("timeout"));
            sendNotify();
        }
    }

    /** Sends a NOTIFY with the current state. Any thread may call this. */
    public void changed() {
        context.endpoint.scheduler().execute(() -> {
            if (terminated == null) {
                sendNotify();
            }
        });
    }

    /**
     * Like {@link #changed()}, but sends nothing if the last NOTIFY had the same body. A change can be reported after
     * the NOTIFY for a SUBSCRIBE has already carried it.
     */
    public void mayHaveChanged() {
        context.endpoint.scheduler().execute(() -> {
            if (terminated == null && !Arrays.equals(lastNotified, state.get().octets())) {
                sendNotify();
            }
        });
    }

    /** Ends the subscription with one of the reasons of RFC 6665 4.1.3. Any thread may call this. */
    public void terminate(String reason) {
        context.endpoint.scheduler().execute(() -> finish(reason));
    }

    private void finish(String reason) {
        if (close(reason)) {
            sendNotify();
        }
    }

    private boolean close(String reason) {
        if (terminated != null) {
            return false;
        }
        terminated = reason;
        expiry.cancel();
        retry.cancel();
        context.unregister(handler);
        ended.accept(this);
        return true;
    }

    private void sendNotify() {
        due = notifying;
        if (notifying) {
            return;
        }
        notifying = true;
        retry.cancel();
        long left = Math.max(
                1, Duration.between(context.endpoint.scheduler().now(), expires).toSeconds());
        Body body = state.get();
        lastNotified = body.octets();
        SipRequest notify = context.next("NOTIFY")
                .with(Headers.of(
                        "Contact",
                        context.local.contact(),
                        "Event",
                        event,
                        "Subscription-State",
                        terminated == null ? "active;expires=" + left : "terminated;reason=" + terminated))
                .with(context.local.identityHeaders())
                .withBody(body);
        context.send(notify, this::answered);
    }

    private void answered(SipResponse response) {
        notifying = response.isProvisional();
        if (response.isSuccess()) {
            context.retarget(response);
        } else if (!notifying) {
            lastNotified = null;
        }
        if (response.isLocal() || FATAL.contains(response.status())) {
            close("timeout");
        } else if (due && !notifying) {
            sendNotify();
        } else if (response.status() >= 300 && terminated == null) {
            SessionInterval.secondsIn(response, "Retry-After")
                    .ifPresent(seconds -> retry.set(Duration.ofSeconds(Math.max(1, seconds)), this::sendNotify));
        }
    }

    /** Returns the event package and its id parameter, which together identify a subscription (RFC 6665 8.2.1). */
    private static String nameIn(String event) {
        return Syntax.withoutParameters(event).toLowerCase(Locale.ROOT) + " "
                + Parameters.of(event).get("id").orElse("");
    }

    /** Handles the requests that arrive within the subscription's dialog. */
    private final class Requests implements DialogHandler {
        @Override
        public boolean trusts(Link source) {
            return context.local.trusts().test(source);
        }

        @Override
        public void onRequest(ServerTransaction transaction) {
            context.validate(transaction.request());
            if (!transaction.request().method().equals("SUBSCRIBE")) {
                transaction.respond(SipResponse.of(405).with("Allow", "SUBSCRIBE"));
            } else if (nameIn(transaction.request().required("Event")).equals(nameIn(event))) {
                accept(transaction);
            } else {
                // A second subscription may not share this dialog (RFC 6665 4.5.2).
                throw new BadMessageException(403, "dialog sharing is not supported");
            }
        }
    }
}
