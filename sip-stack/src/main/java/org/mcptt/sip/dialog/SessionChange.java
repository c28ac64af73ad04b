package org.mcptt.sip.dialog;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.transaction.ServerTransaction;

/** A received re-INVITE or UPDATE that awaits our final response. It may be answered later, on the session's thread. */
public final class SessionChange {
    private final ServerTransaction transaction;
    private final SipRequest request;
    private final Consumer<Extras> acceptance;
    private final Runnable settled;
    private Runnable withdrawn = () -> {};

    SessionChange(ServerTransaction transaction, Consumer<Extras> acceptance, Runnable settled) {
        this.transaction = transaction;
        this.request = transaction.request();
        this.acceptance = acceptance;
        this.settled = settled;
        transaction.onCancel(() -> {
            settled.run();
            withdrawn.run();
        });
    }

    public SipRequest request() {
        return request;
    }

    /** Sets the action to run if the peer cancels the request. */
    public void onWithdrawn(Runnable action) {
        withdrawn = action;
    }

    /** Sends a provisional response, unless the peer requires reliable ones (RFC 3262 3). */
    public void progress(int status) {
        if (!request.headers().lists("Require", "100rel")) {
            transaction.respond(SipResponse.of(status));
        }
    }

    /**
     * Sends the 200 with the listener's SDP. Returns false if the listener rejected the offer or the request is already
     * answered.
     */
    public boolean accept(Extras extras) {
        AtomicBoolean accepted = new AtomicBoolean();
        if (isOpen()) {
            transaction.attempt(() -> {
                acceptance.accept(extras);
                accepted.set(true);
            });
            settled.run();
        }
        return accepted.get();
    }

    /** Rejects the request, which leaves the session unchanged. */
    public void reject(SipResponse failure) {
        transaction.respond(failure);
        settled.run();
    }

    boolean isOpen() {
        return !transaction.isAnswered();
    }
}
