package org.mcptt.server.call;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;

/** The calls in progress, for all threads, and where their records go. */
public final class Calls {
    private final Set<Call> live = ConcurrentHashMap.newKeySet();
    private final Map<Outcome, LongAdder> outcomes = new EnumMap<>(Outcome.class);
    private final Consumer<CallRecord> records;

    public Calls(Consumer<CallRecord> records) {
        this.records = records;
        EnumSet.allOf(Outcome.class).forEach(outcome -> outcomes.put(outcome, new LongAdder()));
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

    void add(Call call) {
        live.add(call);
    }

    void remove(Call call) {
        live.remove(call);
    }
}
