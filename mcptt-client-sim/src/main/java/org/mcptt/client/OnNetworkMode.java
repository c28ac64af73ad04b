package org.mcptt.client;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.mcptt.client.call.CallRequest;
import org.mcptt.client.call.Handset;
import org.mcptt.client.call.Mode;
import org.mcptt.client.event.Event;
import org.mcptt.client.media.CallMedia;
import org.mcptt.sip.body.AnswerMode;

/** Implements the on-network {@link Mode} by delegating to the {@link Handset} and its services. */
record OnNetworkMode(Handset handset, Services services) implements Mode {
    @Override
    public CompletableFuture<Void> attach() {
        return handset.attachment().attach();
    }

    @Override
    public CompletableFuture<Void> setAnswerMode(AnswerMode setting) {
        return handset.attachment().publish(setting);
    }

    @Override
    public AnswerMode answerMode() {
        return handset.attachment().setting();
    }

    @Override
    public void call(CallRequest request) {
        handset.call(request);
    }

    @Override
    public void answer() {
        handset.ringing().accept();
    }

    @Override
    public void reject(boolean withReason) {
        handset.ringing().reject(withReason);
    }

    @Override
    public void ignore() {
        handset.ringing().ignore();
    }

    @Override
    public CompletableFuture<Void> hangUp() {
        return handset.hangUp();
    }

    @Override
    public CallMedia media() {
        return handset.speaking().media();
    }

    @Override
    public Optional<CallMedia> mediaUnlessEnded() {
        return handset.currentUnlessEnded().map(any -> media());
    }

    @Override
    public void emergency(boolean alert) {
        services.emergency().upgrade(alert);
    }

    @Override
    public void cancelEmergency() {
        services.emergency().cancel();
    }

    @Override
    public Event status() {
        return handset.status();
    }

    @Override
    public void switchOff(Runnable done) {
        handset.switchOff(done);
    }
}
