package org.mcptt.client.offnetwork.control;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.mcptt.client.offnetwork.control.CallListener.Ending;
import org.mcptt.client.offnetwork.monp.MonpMessage;
import org.mcptt.client.offnetwork.monp.MonpMessage.Commencement;
import org.mcptt.client.offnetwork.monp.MonpMessage.MessageType;
import org.mcptt.client.offnetwork.monp.MonpMessage.Reason;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;

/**
 * Implements the off-network private call control state machine (TS 24.379 11.2.2) for one call identifier. Where the
 * standard ends a call without a message, this class sends RELEASE so that the peer ends it too.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class CallControl {
    /** A manual call waits this many times {@link CallTimers#patience} for the callee's first response. */
    private static final int RINGING_TIMEOUT_FACTOR = 5;

    /** Lists the states P0 to P5 of the standard. */
    public enum State {
        START_STOP,
        IGNORING_SAME_CALL_ID,
        WAITING_FOR_CALL_RESPONSE,
        WAITING_FOR_RELEASE_RESPONSE,
        PART_OF_ONGOING_CALL,
        PENDING
    }

    private final CallTimers timers;
    private final Consumer<MonpMessage> out;
    private final CallListener listener;
    private final MonpMessage setup;
    private final CallTypeControl type;
    /** Runs TFP1, TFP3 or TFP4, depending on the state. */
    private final Retransmitter retransmitter;
    /** Runs TFP2, TFP5, TFP7 or TFP9, depending on the state. */
    private final Alarm stateTimer;

    private State state = State.START_STOP;
    private boolean rang;
    private boolean accepted;

    /** {@code user} is the caller or the callee of {@code setup}. */
    public CallControl(
            Scheduler scheduler,
            CallTimers timers,
            String user,
            MonpMessage setup,
            Consumer<MonpMessage> out,
            CallListener listener) {
        this.timers = timers;
        this.out = out;
        this.listener = listener;
        this.setup = setup;
        this.type = new CallTypeControl(
                scheduler, timers, user, setup, out, listener, () -> releaseAndReport(Ending.CHANGE_UNANSWERED));
        this.retransmitter = new Retransmitter(scheduler);
        this.stateTimer = new Alarm(scheduler);
    }

    public State state() {
        return state;
    }

    public int callId() {
        return setup.callId();
    }

    public CallTypeControl type() {
        return type;
    }

    public boolean owns(MonpMessage message) {
        return state != State.START_STOP && setup.isOfSameCall(message);
    }

    /** Starts the call as the caller, by sending SETUP REQUEST. */
    public void call() {
        enter(State.WAITING_FOR_CALL_RESPONSE);
        boolean manual = setup.commencement() == Commencement.MANUAL;
        retransmitter.start(() -> out.accept(setup), timers.setup(), manual ? Duration.ZERO : timers.patience(), () -> {
            if (manual || rang) {
                awaitAnswer();
            } else {
                end();
                listener.ended(Ending.UNREACHABLE);
            }
        });
    }

    /** Sends RINGING as the callee of a manual call. */
    public void ring() {
        enter(State.PENDING);
        out.accept(setup.reply(MessageType.RINGING));
        stateTimer.set(timers.ringing(), () -> {
            reject(Reason.FAILED);
            listener.ended(Ending.RANG_OUT);
        });
    }

    public void accept(String answer) {
        enter(State.PENDING);
        accepted = true;
        retransmitter.start(
                () -> out.accept(setup.accept(answer)),
                timers.accept(),
                timers.patience(),
                () -> releaseAndReport(Ending.UNCONFIRMED));
    }

    public void reject(Reason reason) {
        out.accept(setup.reject(reason));
        end();
    }

    /** Cancels or ends the call by sending RELEASE. */
    public void release() {
        enter(State.WAITING_FOR_RELEASE_RESPONSE);
        type.released();
        retransmitter.start(
                () -> out.accept(type.latestSetup().reply(MessageType.RELEASE)),
                timers.release(),
                Duration.ZERO,
                this::end);
    }

    /** Connects the call when ACCEPT ACK or the caller's media arrive. Either shows that the ACCEPT was received. */
    public void confirmed() {
        if (state == State.PENDING && accepted) {
            connect();
        }
    }

    public void receive(MonpMessage message) {
        if (message.type() == MessageType.RELEASE) {
            released(message);
            return;
        }
        switch (state) {
            case WAITING_FOR_CALL_RESPONSE -> responded(message);
            case PENDING -> whilePending(message);
            case PART_OF_ONGOING_CALL -> type.receive(message);
            case WAITING_FOR_RELEASE_RESPONSE -> {
                if (message.type() == MessageType.RELEASE_ACK) {
                    end();
                }
            }
            case START_STOP, IGNORING_SAME_CALL_ID -> {}
        }
    }

    private void responded(MonpMessage message) {
        if (message.type() == MessageType.RINGING && !rang) {
            rang = true;
            if (!retransmitter.isRunning()) {
                awaitAnswer();
            }
            listener.ringing();
        } else if (message.type() == MessageType.REJECT) {
            end();
            listener.rejected(requireNonNull(message.reason()));
        } else if (message.type() == MessageType.ACCEPT && listener.answered(message.sdp())) {
            out.accept(message.reply(MessageType.ACCEPT_ACK));
            connect();
        } else if (message.type() == MessageType.ACCEPT) {
            releaseAndReport(Ending.BAD_ANSWER);
        }
    }

    private void whilePending(MonpMessage message) {
        if (message.equals(setup)) {
            if (!accepted) {
                out.accept(setup.reply(MessageType.RINGING));
            }
        } else if (message.type() == MessageType.ACCEPT_ACK) {
            confirmed();
        }
    }

    private void released(MonpMessage release) {
        out.accept(release.reply(MessageType.RELEASE_ACK));
        State before = state;
        if (before != State.IGNORING_SAME_CALL_ID) {
            end();
        }
        if (before != State.IGNORING_SAME_CALL_ID && before != State.WAITING_FOR_RELEASE_RESPONSE) {
            listener.ended(before == State.PENDING && !accepted ? Ending.WITHDRAWN : Ending.RELEASED);
        }
    }

    private void awaitAnswer() {
        Duration wait = rang
                ? timers.answer()
                : Collections.min(List.of(timers.answer(), timers.patience().multipliedBy(RINGING_TIMEOUT_FACTOR)));
        stateTimer.set(wait, () -> releaseAndReport(rang ? Ending.NO_ANSWER : Ending.UNREACHABLE));
    }

    private void connect() {
        enter(State.PART_OF_ONGOING_CALL);
        stateTimer.set(timers.longestCall(), () -> releaseAndReport(Ending.TOO_LONG));
        type.established();
        listener.connected();
    }

    private void releaseAndReport(Ending ending) {
        release();
        listener.ended(ending);
    }

    private void end() {
        enter(State.IGNORING_SAME_CALL_ID);
        type.released();
        stateTimer.set(timers.ignoring(), () -> enter(State.START_STOP));
    }

    private void enter(State next) {
        state = next;
        retransmitter.stop();
        stateTimer.cancel();
    }
}
