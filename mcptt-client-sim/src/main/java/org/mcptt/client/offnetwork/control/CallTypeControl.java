package org.mcptt.client.offnetwork.control;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.offnetwork.control.CallListener.By;
import org.mcptt.client.offnetwork.monp.MonpMessage;
import org.mcptt.client.offnetwork.monp.MonpMessage.CallType;
import org.mcptt.client.offnetwork.monp.MonpMessage.Commencement;
import org.mcptt.client.offnetwork.monp.MonpMessage.MessageType;
import org.mcptt.client.offnetwork.monp.MonpMessage.Reason;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;

/**
 * Implements the call type control state machine (TS 24.379 11.2.3), which upgrades a call to an emergency and cancels
 * that. A change that the local user requests is reported once the peer has confirmed it.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class CallTypeControl {
    /** Lists the states Q0 to Q2 of the standard. */
    public enum State {
        WAITING_FOR_THE_CALL,
        PRIVATE_CALL,
        EMERGENCY_PRIVATE_CALL
    }

    private final Scheduler scheduler;
    private final CallTimers timers;
    private final String user;
    private final Consumer<MonpMessage> out;
    private final CallListener listener;
    private final Runnable unanswered;
    /** Runs TFP1. */
    private final Retransmitter upgrade;
    /** Runs TFP6. */
    private final Retransmitter cancel;
    /** Runs TFP8. */
    private final Alarm expiry;

    private State state = State.WAITING_FOR_THE_CALL;
    private MonpMessage latestSetup;
    private MonpMessage lastOffered;
    private long lastOfferedNs;
    private @Nullable MonpMessage lastReply;

    CallTypeControl(
            Scheduler scheduler,
            CallTimers timers,
            String user,
            MonpMessage setup,
            Consumer<MonpMessage> out,
            CallListener listener,
            Runnable unanswered) {
        this.scheduler = scheduler;
        this.timers = timers;
        this.user = user;
        this.out = out;
        this.listener = listener;
        this.unanswered = unanswered;
        this.latestSetup = setup;
        this.lastOffered = setup;
        this.upgrade = new Retransmitter(scheduler);
        this.cancel = new Retransmitter(scheduler);
        this.expiry = new Alarm(scheduler);
    }

    public boolean isEmergency() {
        return state == State.WAITING_FOR_THE_CALL
                ? latestSetup.callType() == CallType.EMERGENCY
                : state == State.EMERGENCY_PRIVATE_CALL;
    }

    /** Returns whether a local upgrade or cancellation is still waiting for its response. */
    public boolean isChanging() {
        return upgrade.isRunning() || cancel.isRunning();
    }

    /** Upgrades the call to an emergency. The upgrading user becomes the caller in later messages. */
    public void upgrade() {
        String peer = latestSetup.caller().equals(user) ? latestSetup.callee() : latestSetup.caller();
        MonpMessage request = MonpMessage.setup(
                latestSetup.callId(), user, peer, Commencement.AUTOMATIC, CallType.EMERGENCY, listener.offer());
        latestSetup = request;
        upgrade.start(() -> out.accept(request), timers.setup(), timers.patience(), unanswered);
    }

    public void cancel() {
        expiry.cancel();
        cancel.start(
                () -> out.accept(latestSetup.reply(MessageType.EMERGENCY_CANCEL)),
                timers.cancel(),
                timers.patience(),
                unanswered);
    }

    MonpMessage latestSetup() {
        return latestSetup;
    }

    void established() {
        lastOfferedNs = scheduler.nanoTime();
        enter(isEmergency());
    }

    void released() {
        state = State.WAITING_FOR_THE_CALL;
        upgrade.stop();
        cancel.stop();
        expiry.cancel();
    }

    void receive(MonpMessage message) {
        switch (message.type()) {
            case SETUP_REQUEST -> offered(message);
            case ACCEPT -> accepted(message);
            case REJECT -> {
                if (upgrade.isRunning()) {
                    upgrade.stop();
                    listener.upgradeRejected(requireNonNull(message.reason()));
                }
            }
            case EMERGENCY_CANCEL -> {
                out.accept(message.reply(MessageType.EMERGENCY_CANCEL_ACK));
                if (isEmergency() && !cancel.isRunning()) {
                    change(false, By.REMOTE);
                }
            }
            case EMERGENCY_CANCEL_ACK -> {
                if (cancel.isRunning()) {
                    cancel.stop();
                    change(false, By.LOCAL);
                }
            }
            default -> {}
        }
    }

    /**
     * Handles an upgrade request. A retransmission gets the same reply as before, and must not restore an emergency
     * that has since been cancelled.
     */
    private void offered(MonpMessage request) {
        if (request.callType() != CallType.EMERGENCY) {
            return;
        }
        if (!request.equals(lastOffered)
                || scheduler.nanoTime() - lastOfferedNs > timers.ignoring().toNanos()) {
            lastOffered = request;
            lastOfferedNs = scheduler.nanoTime();
            Optional<String> answer = listener.answer(request.sdp());
            lastReply = answer.map(request::accept).orElse(request.reject(Reason.MEDIA_FAILURE));
            if (answer.isPresent() && !isEmergency()) {
                latestSetup = request;
                change(true, By.REMOTE);
            }
        }
        if (lastReply != null) {
            out.accept(lastReply);
        }
    }

    /** Acknowledges an ACCEPT. It may be for an upgrade, or a retransmission of the call's first ACCEPT. */
    private void accepted(MonpMessage accept) {
        out.accept(accept.reply(MessageType.ACCEPT_ACK));
        if (upgrade.isRunning() && accept.caller().equals(user) && listener.answered(accept.sdp())) {
            upgrade.stop();
            change(true, By.LOCAL);
        }
    }

    private void change(boolean emergency, By by) {
        enter(emergency);
        listener.emergency(emergency, by);
    }

    private void enter(boolean emergency) {
        state = emergency ? State.EMERGENCY_PRIVATE_CALL : State.PRIVATE_CALL;
        expiry.cancel();
        if (emergency) {
            expiry.set(timers.longestEmergency(), () -> change(false, By.TIMER));
        }
    }
}
