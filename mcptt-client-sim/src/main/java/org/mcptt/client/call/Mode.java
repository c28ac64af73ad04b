package org.mcptt.client.call;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.mcptt.client.event.Event;
import org.mcptt.client.media.CallMedia;
import org.mcptt.sip.body.AnswerMode;

/**
 * What a handset does alike on and off the network. Every method is for the client's thread and none blocks; one that cannot
 * be carried out throws {@link ClientException}.
 */
public interface Mode {
    /** Done when the handset can be called. */
    CompletableFuture<Void> attach();

    CompletableFuture<Void> setAnswerMode(AnswerMode setting);

    AnswerMode answerMode();

    void call(CallRequest request);

    void answer();

    void reject(boolean withReason);

    void ignore();

    /** Does nothing if the other side was quicker to end the call. Done when another call can be made. */
    CompletableFuture<Void> hangUp();

    /** Of the connected call. */
    CallMedia media();

    /** As {@link #media}, but empty if the other side was quicker to end the call. */
    Optional<CallMedia> mediaUnlessEnded();

    void emergency(boolean alert);

    void cancelEmergency();

    Event status();

    /** Hangs up and takes leave. */
    void switchOff(Runnable done);
}
