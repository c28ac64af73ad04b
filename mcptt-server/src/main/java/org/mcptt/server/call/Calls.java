package org.mcptt.server.call;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.Function;
import org.mcptt.server.cluster.Replication;
import org.mcptt.sip.time.Scheduler;

/**
 * Holds this member's calls in progress. It starts and resumes calls, counts their outcomes, and passes on their call
 * detail records (CDRs). Thread-safe.
 */
public final class Calls {
    private final Map<String, Call> live = new ConcurrentHashMap<>();
    private final Map<Outcome, LongAdder> outcomes = new EnumMap<>(Outcome.class);
    private final CallPolicy policy;
    private final Replication replication;
    private final List<? extends InCallService> services;
    private final Consumer<CallRecord> records;

    public Calls(
            CallPolicy policy,
            List<? extends InCallService> services,
            Replication replication,
            Consumer<CallRecord> records) {
        this.replication = replication;
        this.policy = policy;
        this.services = services;
        this.records = records;
        EnumSet.allOf(Outcome.class).forEach(outcome -> outcomes.put(outcome, new LongAdder()));
    }

    /**
     * Starts a call and invites the callee. Must be called on the call's thread, {@code owner}. {@code agent} is our
     * name for Warning headers.
     */
    public void start(Scheduler owner, String agent, CallAttempt attempt, CallerLeg caller, CalleeLeg callee) {
        add(new Call(owner, agent, this, attempt, caller)).start(caller, callee);
    }

    /** Continues a call that was taken over from another member. Must be called on the call's thread, {@code owner}. */
    public void resume(Scheduler owner, String agent, CallAttempt attempt, Leg caller, Call.Answered answered) {
        add(new Call(owner, agent, this, attempt, caller)).resume(answered);
    }

    private Call add(Call call) {
        live.put(call.attempt().id(), call);
        return call;
    }

    public void record(CallRecord record) {
        requireNonNull(outcomes.get(record.cause().outcome())).increment();
        records.accept(record);
    }

    /** Releases every call for which the check returns a cause. The check runs on each call's own thread. */
    public void endWhere(Function<Call.Snapshot, Optional<ReleaseCause>> releaseCheck) {
        live.values().forEach(call -> call.endIf(releaseCheck));
    }

    public Optional<Call> find(String id) {
        return Optional.ofNullable(live.get(id));
    }

    public Collection<Call> all() {
        return Collections.unmodifiableCollection(live.values());
    }

    public int inProgress() {
        return live.size();
    }

    public int emergencies() {
        return (int) live.values().stream()
                .filter(call -> call.priority().isEmergency())
                .count();
    }

    /** Returns how many call attempts have had this outcome since the server started. */
    public long count(Outcome outcome) {
        return requireNonNull(outcomes.get(outcome)).sum();
    }

    Replication replication() {
        return replication;
    }

    CallPolicy policy() {
        return policy;
    }

    List<? extends InCallService> services() {
        return services;
    }

    void remove(Call call) {
        live.remove(call.attempt().id(), call);
    }
}
