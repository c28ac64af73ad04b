package org.mcptt.client.call;

import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.mcptt.client.access.Attachment;
import org.mcptt.sip.dialog.Session;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;

/**
 * Checks with OPTIONS that the server still has a dialog (RFC 3261 11, 12.2.1.2). Over UDP, nothing else shows that a
 * server has restarted.
 *
 * <p>Only a definite response ends the dialog at once. A timeout or a proxy's error does not, because a cluster may be
 * taking the call over, or the IMS core may be restarting while the speech goes on.
 */
final class DialogProbe {
    private static final Duration INTERVAL = Duration.ofSeconds(8);

    /** The dialog is given up after this many probes with no sign of the server. They take as long as timer F. */
    private static final int MAX_UNANSWERED = 4;

    /** No server restarts this quickly, so a confirmation holds for this long. */
    private static final Duration CONFIRMATION_LIFETIME = Duration.ofMillis(500);

    private static final Set<Integer> UNKNOWN_DIALOG = Set.of(404, 410, 481, 604);

    private final Scheduler scheduler;
    private final Attachment attachment;
    private final Supplier<Optional<CompletableFuture<SipResponse>>> ask;
    private final Consumer<String> lost;
    private final Alarm timer;
    private int unanswered;
    private int renegotiations;
    private long confirmedNs;

    /**
     * @param ask sends the OPTIONS, or returns empty while there is no dialog
     * @param lost receives the reason when the dialog is given up
     */
    DialogProbe(Handset handset, Supplier<Optional<CompletableFuture<SipResponse>>> ask, Consumer<String> lost) {
        this.scheduler = handset.scheduler();
        this.attachment = handset.attachment();
        this.ask = ask;
        this.lost = lost;
        this.timer = new Alarm(scheduler);
    }

    void start() {
        confirm();
        timer.set(INTERVAL, this::onTimer);
    }

    void stop() {
        timer.cancel();
    }

    /** Records a media packet. It shows that the server is up, but not that it has this dialog. */
    void mediaReceived() {
        unanswered = 0;
    }

    /** Records an offer or answer from the server, which outweighs the response to any probe sent before it. */
    void renegotiated() {
        renegotiations++;
        confirm();
    }

    /** Records that the server has the dialog. */
    void confirm() {
        unanswered = 0;
        confirmedNs = scheduler.nanoTime();
    }

    boolean isJustConfirmed() {
        return scheduler.nanoTime() - confirmedNs < CONFIRMATION_LIFETIME.toNanos();
    }

    /** Sends a probe. The future completes when its response has been acted on. */
    CompletableFuture<Void> send() {
        int before = renegotiations;
        return ask.get()
                .map(answer -> answer.thenAccept(response -> {
                    // After a takeover, the previous owner may still respond to an earlier probe.
                    if (timer.isSet() && before == renegotiations) {
                        onResponse(response);
                    }
                }))
                .orElseGet(() -> CompletableFuture.completedFuture(null));
    }

    private void onTimer() {
        if (unanswered++ >= MAX_UNANSWERED) {
            lost.accept("the server has stopped answering");
        } else {
            timer.set(INTERVAL, this::onTimer);
            var unused = send();
        }
    }

    private void onResponse(SipResponse response) {
        if (!response.isLocal() && UNKNOWN_DIALOG.contains(response.status())) {
            // A server that lost the dialog may have lost the registration too.
            attachment.verify();
            lost.accept(Conversation.UNKNOWN_TO_SERVER);
        } else if (!Session.meansGone(response) && (response.status() < 500 || response.status() == 501)) {
            confirm();
        }
        attachment.followMove(response);
    }
}
