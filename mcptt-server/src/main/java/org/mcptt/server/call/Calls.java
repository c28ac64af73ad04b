package org.mcptt.server.call;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.mcptt.sip.time.Scheduler;

/** The calls in progress, for all threads, and where their records go. */
public final class Calls {
    private final Set<Call> live = ConcurrentHashMap.newKeySet();
    private final Map<Outcome, LongAdder> outcomes = new EnumMap<>(Outcome.class);
    private final CallPolicy policy;
    private final List<? extends InCallService> services;
    private final Consumer<CallRecord> records;

    public Calls(CallPolicy policy, List<? extends InCallService> services, Consumer<CallRecord> records) {
        this.policy = policy;
        this.services = services;
        this.records = records;
        EnumSet.allOf(Outcome.class).forEach(outcome -> outcomes.put(outcome, new LongAdder()));
    }

    /** On the owner's thread, with {@code agent} as our name in Warning headers. */
    public void start(Scheduler owner, String agent, Attempt attempt, CallerLeg caller, CalleeLeg callee) {
        Call call = new Call(owner, agent, this, attempt, caller, callee);
        live.add(call);
        call.start();
    }

    public void record(CallRecord record) {
        requireNonNull(outcomes.get(record.ending().outcome())).increment();
        records.accept(record);
    }

    public void endAll(Ending ending) {
        live.forEach(call -> call.end(ending));
    }

    public int inProgress() {
        return live.size();
    }

    /** Since the server started. */
    public long count(Outcome outcome) {
        return requireNonNull(outcomes.get(outcome)).sum();
    }

    CallPolicy policy() {
        return policy;
    }

    List<? extends InCallService> services() {
        return services;
    }

    void remove(Call call) {
        live.remove(call);
    }
}
