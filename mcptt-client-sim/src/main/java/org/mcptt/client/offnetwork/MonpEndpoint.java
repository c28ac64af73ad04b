package org.mcptt.client.offnetwork;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import org.mcptt.client.offnetwork.control.CallControl;
import org.mcptt.client.offnetwork.control.CallListener;
import org.mcptt.client.offnetwork.control.CallTimers;
import org.mcptt.client.offnetwork.monp.MonpMessage;
import org.mcptt.client.offnetwork.monp.MonpMessage.MessageType;
import org.mcptt.client.offnetwork.monp.MonpMessage.Reason;
import org.mcptt.sip.time.Scheduler;

/** Dispatches each MONP message to the state machine of its call, including calls that have just ended. */
final class MonpEndpoint {
    /** Limits the calls that are in progress, or were ended or refused within TFP7, as protection against floods. */
    private static final int MAX_CALLS = 200;

    /** Pairs a call's state machine with the only address that may send to it. */
    private record CallEntry(CallControl control, InetAddress peer) {}

    private final Scheduler scheduler;
    private final CallTimers timers;
    private final RandomGenerator random;
    private final BiConsumer<byte[], InetSocketAddress> out;
    private final List<CallEntry> calls = new ArrayList<>();
    /** Remembers rejected SETUP REQUESTs for TFP7, so that their retransmissions are ignored. */
    private final List<MonpMessage> refused = new ArrayList<>();

    MonpEndpoint(
            Scheduler scheduler, CallTimers timers, RandomGenerator random, BiConsumer<byte[], InetSocketAddress> out) {
        this.scheduler = scheduler;
        this.timers = timers;
        this.random = random;
        this.out = out;
    }

    /** Returns a random call identifier that no current or recent call has. */
    int newCallId() {
        int id = random.nextInt(1 << 16);
        return calls.stream().anyMatch(entry -> entry.control().callId() == id) ? newCallId() : id;
    }

    CallControl begin(MonpMessage setup, boolean outgoing, InetSocketAddress peer, CallListener listener) {
        calls.removeIf(entry -> entry.control().state() == CallControl.State.START_STOP);
        CallControl control = new CallControl(
                scheduler,
                timers,
                outgoing ? setup.caller() : setup.callee(),
                setup,
                message -> out.accept(message.encode(), peer),
                listener);
        calls.add(new CallEntry(control, peer.getAddress()));
        return control;
    }

    void refuse(MonpMessage setup, Reason reason, InetSocketAddress caller) {
        out.accept(setup.reject(reason).encode(), caller);
        refused.add(setup);
        scheduler.schedule(timers.ignoring(), () -> refused.remove(setup));
    }

    /**
     * Dispatches a message, and returns true if it starts a new call. Other messages that match no call are dropped.
     */
    boolean receive(MonpMessage message, InetSocketAddress source) {
        calls.removeIf(entry -> entry.control().state() == CallControl.State.START_STOP);
        for (CallEntry entry : calls) {
            if (entry.control().owns(message)) {
                if (entry.peer().equals(source.getAddress())) {
                    entry.control().receive(message);
                }
                return false;
            }
        }
        return message.type() == MessageType.SETUP_REQUEST
                && calls.size() + refused.size() < MAX_CALLS
                && refused.stream().noneMatch(message::isOfSameCall);
    }

    boolean isReleasing() {
        return calls.stream()
                .anyMatch(entry -> entry.control().state() == CallControl.State.WAITING_FOR_RELEASE_RESPONSE);
    }
}
