package org.mcptt.client.call;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.mcptt.client.event.Event;
import org.mcptt.client.media.CallMedia;
import org.mcptt.sip.body.AnswerMode;

/**
 * Defines the commands that work both on-network and in direct mode. Every method must run on the client's thread, and
 * none blocks. A command that cannot be carried out throws {@link ClientException}.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public interface Mode {
    /** Makes the client reachable. The future completes when it can be called. */
    CompletableFuture<Void> attach();

    CompletableFuture<Void> setAnswerMode(AnswerMode setting);

    AnswerMode answerMode();

    void call(CallRequest request);

    void answer();

    void reject(boolean withReason);

    void ignore();

    /** Ends the call, unless it has already ended. The future completes when another call can be made. */
    CompletableFuture<Void> hangUp();

    /** Returns the media of the connected call. */
    CallMedia media();

    /** Returns the {@link #media}, or empty if the call has already ended. */
    Optional<CallMedia> mediaUnlessEnded();

    void emergency(boolean alert);

    void cancelEmergency();

    Event status();

    /** Hangs up, and deregisters or withdraws from discovery. */
    void switchOff(Runnable done);
}
