package org.mcptt.sip.dialog;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Syntax;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.transaction.DialogHandler;
import org.mcptt.sip.transaction.ServerTransaction;
import org.mcptt.sip.transaction.SipEndpoint;
import org.mcptt.sip.transport.Flow;
import org.mcptt.sip.transport.Link;

/**
 * The subscriber's side of a subscription (RFC 6665 4.1). It is refreshed until it is cancelled or the notifier ends
 * it.
 */
public final class Subscriber implements DialogHandler {
    /** Receives the subscription's events. It is not called after {@link #cancel}. */
    public interface Listener {
        /** A NOTIFY has arrived. Throws {@link BadMessageException} to reject it. */
        void notified(SipRequest notify);

        /** The subscription has ended. {@code refusal} is the failure response, or empty if a NOTIFY terminated it. */
        void ended(Optional<SipResponse> refusal);
    }

    private final SipEndpoint endpoint;
    private final SipRequest first;
    private final LocalParty local;
    private final Listener listener;
    private final Alarm refresh;
    private @Nullable DialogContext context;
    private boolean closed;

    /** {@code subscribe} must have Event and Expires, and no Contact. Nothing is sent yet. */
    public Subscriber(SipEndpoint endpoint, SipRequest subscribe, LocalParty local, Listener listener) {
        this.endpoint = endpoint;
        this.first = subscribe.with("Contact", local.contact());
        this.local = local;
        this.listener = listener;
        this.refresh = new Alarm(endpoint.scheduler());
    }

    /**
     * Sends the first SUBSCRIBE. {@code send} must send a request along {@code flow}, answer any authentication
     * challenge, and pass on the final response.
     */
    public void start(Flow flow, BiConsumer<SipRequest, Consumer<SipResponse>> send) {
        endpoint.enter(first.callId(), first.from().tag(), this);
        send.accept(first, response -> {
            if (response.isSuccess()) {
                Dialog dialog = Dialog.asUac(first, response, flow);
                context = new DialogContext(
                        endpoint, dialog.withSequences(response.cseq().number(), -1), local);
            }
            answered(response);
        });
    }

    /** Refreshes the subscription now, which makes the notifier send its full state. Before the 2xx it does nothing. */
    public void refresh() {
        if (!closed && context != null) {
            subscribe(first.required("Expires"));
        }
    }

    public void cancel() {
        if (close() && context != null) {
            subscribe("0");
        }
    }

    private void subscribe(String seconds) {
        DialogContext dialog = requireNonNull(context);
        dialog.send(
                dialog.next("SUBSCRIBE")
                        .with(Headers.of(
                                "Contact", local.contact(), "Event", first.required("Event"), "Expires", seconds)),
                this::answered);
    }

    private void answered(SipResponse response) {
        if (response.isSuccess() && !closed) {
            SessionInterval.secondsIn(response, "Expires")
                    .ifPresent(seconds -> refresh.set(
                            Duration.ofSeconds(Math.max(1, seconds / 2)), () -> subscribe(first.required("Expires"))));
        } else if (response.status() >= 300 && close()) {
            listener.ended(Optional.of(response));
        }
    }

    private boolean close() {
        boolean wasOpen = !closed;
        closed = true;
        refresh.cancel();
        endpoint.leave(first.callId(), first.from().tag(), this);
        return wasOpen;
    }

    @Override
    public boolean trusts(Link source) {
        return local.trusts().test(source);
    }

    @Override
    public void onRequest(ServerTransaction transaction) {
        SipRequest request = transaction.request();
        if (!request.method().equals("NOTIFY")) {
            transaction.respond(SipResponse.of(405).with("Allow", "NOTIFY"));
            return;
        }
        listener.notified(request);
        transaction.respond(SipResponse.of(200));
        String state =
                Syntax.withoutParameters(request.header("Subscription-State").orElse(""));
        if (state.equalsIgnoreCase("terminated") && close()) {
            listener.ended(Optional.empty());
        }
    }
}
