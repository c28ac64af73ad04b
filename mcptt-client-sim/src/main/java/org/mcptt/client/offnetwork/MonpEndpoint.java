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

/** Hands each MONP message to the machine of its call, including calls that have just ended. */
final class MonpEndpoint {
    /** Calls that are set up or refused within TFP7 of each other. More is a flood. */
    private static final int MAX_CALLS = 200;

    private record CallEntry(CallControl control, InetAddress peer) {}

    private final Scheduler scheduler;
    private final CallTimers timers;
    private final RandomGenerator random;
    private final BiConsumer<byte[], InetSocketAddress> out;
    private final List<CallEntry> calls = new ArrayList<>();
    /** Requests refused without a call, for TFP7. */
    private final List<MonpMessage> refused = new ArrayList<>();

    MonpEndpoint(
            Scheduler scheduler, CallTimers timers, RandomGenerator random, BiConsumer<byte[], InetSocketAddress> out) {
        this.scheduler = scheduler;
        this.timers = timers;
        this.random = random;
        this.out = out;
    }

    /** One that no call of the last moments has had. */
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

    /** Returns whether the message begins a new call. Any other that belongs to no call is dropped. */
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
