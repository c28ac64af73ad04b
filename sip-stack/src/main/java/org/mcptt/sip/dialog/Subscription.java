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

/** A subscription that we serve (RFC 6665). One NOTIFY is under way at a time, and each has the state of its moment. */
public final class Subscription {
    private static final long USUAL_SECONDS = 3600;

    /** The answers to a NOTIFY that end its subscription (RFC 6665 4.2.2), and a proxy's for a time-out or a lost flow. */
    private static final Set<Integer> FATAL =
            Set.of(404, 405, 410, 416, 480, 481, 482, 483, 484, 485, 489, 501, 604, 408, 430, 477);

    private final DialogEnd end;
    private final String event;
    private final Supplier<Body> state;
    private final Consumer<Subscription> ended;
    private final Alarm expiry;
    private final Alarm retry;
    private final DialogHandler handler = new Requests();
    private Instant expires = Instant.MIN;
    private @Nullable String terminated;
    private byte @Nullable [] told;
    private boolean notifying;
    private boolean due;

    /** A subscription as plain data, from which another process can go on with it. */
    public record State(Dialog dialog, String event, Instant expires) {}

    /** Throws {@link BadMessageException} if no dialog could come of the SUBSCRIBE. Sends nothing yet. */
    public Subscription(
            ServerTransaction subscribe, LocalParty local, Supplier<Body> state, Consumer<Subscription> ended) {
        this(
                new DialogEnd(subscribe.endpoint(), Dialog.answering(subscribe), local),
                subscribe.request().required("Event"),
                state,
                ended);
    }

    /** In place of another process. Sends nothing yet. */
    public Subscription(
            SipEndpoint endpoint, State before, LocalParty local, Supplier<Body> state, Consumer<Subscription> ended) {
        this(DialogEnd.resuming(endpoint, before.dialog(), local), before.event(), state, ended);
        expires = before.expires();
    }

    private Subscription(DialogEnd end, String event, Supplier<Body> state, Consumer<Subscription> ended) {
        this.end = end;
        this.event = event;
        this.state = state;
        this.ended = ended;
        this.expiry = new Alarm(end.endpoint.scheduler());
        this.retry = new Alarm(end.endpoint.scheduler());
    }

    public State state() {
        return new State(end.dialog(), event, expires);
    }

    /** Says who hears that the {@link #state()} is about to change, or has. */
    public void onStateChanged(Runnable listener) {
        end.changed = listener;
    }

    /** Goes on with one that was taken over. Its NOTIFY gives the subscriber our Contact (RFC 6665 4.4.1). */
    public void resume() {
        end.enter(handler);
        lastFor(Duration.between(end.endpoint.scheduler().now(), expires));
    }

    /** Forgets it, and tells the subscriber nothing. */
    public void letGo() {
        due = false;
        close("deactivated");
    }

    /** Answers the first SUBSCRIBE or a later one, and notifies. */
    public void accept(ServerTransaction subscribe) {
        long seconds = subscribe.request().expires().orElse(USUAL_SECONDS);
        end.enter(handler);
        end.retarget(subscribe);
        subscribe.respond(SipResponse.of(200)
                .with(Headers.of("Contact", end.local.contact(), "Expires", String.valueOf(seconds))));
        expires = end.endpoint.scheduler().now().plusSeconds(seconds);
        lastFor(Duration.ofSeconds(seconds));
    }

    private void lastFor(Duration time) {
        if (time.isZero() || time.isNegative()) {
            finish("timeout");
        } else {
            expiry.set(time, () -> finish("timeout"));
            announce();
        }
    }

    /** From any thread. */
    public void changed() {
        end.endpoint.scheduler().execute(() -> {
            if (terminated == null) {
                announce();
            }
        });
    }

    /** As {@link #changed()}, but silent if the last NOTIFY has said it: word of a change can come after a SUBSCRIBE saw it. */
    public void mayHaveChanged() {
        end.endpoint.scheduler().execute(() -> {
            if (terminated == null && !Arrays.equals(told, state.get().octets())) {
                announce();
            }
        });
    }

    /** From any thread, with a reason of RFC 6665 4.1.3. */
    public void terminate(String reason) {
        end.endpoint.scheduler().execute(() -> finish(reason));
    }

    private void finish(String reason) {
        if (close(reason)) {
            announce();
        }
    }

    private boolean close(String reason) {
        if (terminated != null) {
            return false;
        }
        terminated = reason;
        expiry.cancel();
        retry.cancel();
        end.leave(handler);
        ended.accept(this);
        return true;
    }

    private void announce() {
        due = notifying;
        if (notifying) {
            return;
        }
        notifying = true;
        retry.cancel();
        long left = Math.max(
                1, Duration.between(end.endpoint.scheduler().now(), expires).toSeconds());
        Body body = state.get();
        told = body.octets();
        SipRequest notify = end.next("NOTIFY")
                .with(Headers.of(
                        "Contact",
                        end.local.contact(),
                        "Event",
                        event,
                        "Subscription-State",
                        terminated == null ? "active;expires=" + left : "terminated;reason=" + terminated))
                .withBody(body);
        end.send(notify, this::answered);
    }

    private void answered(SipResponse response) {
        notifying = response.isProvisional();
        if (response.isSuccess()) {
            end.retarget(response);
        } else if (!notifying) {
            told = null;
        }
        if (response.isLocal() || FATAL.contains(response.status())) {
            close("timeout");
        } else if (due && !notifying) {
            announce();
        } else if (response.status() >= 300 && terminated == null) {
            SessionInterval.secondsIn(response, "Retry-After")
                    .ifPresent(seconds -> retry.set(Duration.ofSeconds(Math.max(1, seconds)), this::announce));
        }
    }

    /** RFC 6665 8.2.1: the package and its id name a subscription. */
    private static String nameIn(String event) {
        return Syntax.withoutParameters(event).toLowerCase(Locale.ROOT) + " "
                + Parameters.of(event).get("id").orElse("");
    }

    private final class Requests implements DialogHandler {
        @Override
        public boolean trusts(Link source) {
            return end.local.trusts().test(source);
        }

        @Override
        public void onRequest(ServerTransaction transaction) {
            end.admit(transaction.request());
            if (!transaction.request().method().equals("SUBSCRIBE")) {
                transaction.respond(SipResponse.of(405).with("Allow", "SUBSCRIBE"));
            } else if (nameIn(transaction.request().required("Event")).equals(nameIn(event))) {
                accept(transaction);
            } else {
                // RFC 6665 4.5.2.
                throw new BadMessageException(403, "dialog sharing is not supported");
            }
        }
    }
}
