package org.mcptt.sip.transaction;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.sip.testing.FakeClock;
import org.mcptt.sip.time.Scheduler;

/** A thread that takes 10 ms for each request, and looks at its sockets between them. */
class AdmissionQueueTest {
    private final FakeClock clock = new FakeClock();
    private final List<String> served = new ArrayList<>();
    private final List<String> shed = new ArrayList<>();
    private final Deque<Runnable> tasks = new ArrayDeque<>();
    private final AdmissionQueue queue = new AdmissionQueue(new Scheduler() {
        @Override
        public Instant now() {
            return clock.now();
        }

        @Override
        public long nanoTime() {
            return clock.nanoTime();
        }

        @Override
        public Timer schedule(Duration delay, Runnable task) {
            tasks.add(task);
            return () -> tasks.remove(task);
        }

        @Override
        public void execute(Runnable task) {
            tasks.add(task);
        }

        @Override
        public void dispatch(Runnable task) {
            task.run();
        }
    });
    private final Map<String, Long> waitedMs = new HashMap<>();
    private int numbered;

    private static TransactionKey key(String name) {
        return new TransactionKey(name, "");
    }

    private void add(String name, boolean urgent, String sender) {
        long since = clock.nanoTime();
        queue.add(key(name), new Triage(urgent, sender), new AdmissionQueue.Job() {
            @Override
            public void serve() {
                served.add(name);
                waitedMs.put(name, (clock.nanoTime() - since) / 1_000_000);
                clock.elapse(Duration.ofMillis(10));
            }

            @Override
            public void shed() {
                shed.add(name);
            }
        });
    }

    private void addMany(int count, boolean urgent, String sender) {
        for (int i = 0; i < count; i++) {
            add((urgent ? "urgent" : "ordinary") + numbered++, urgent, sender);
        }
    }

    private void workFor(int turns, Runnable arrivals) {
        for (int turn = 0; turn < turns; turn++) {
            arrivals.run();
            tasks.remove().run();
        }
    }

    private void finish() {
        while (!tasks.isEmpty()) {
            tasks.remove().run();
        }
    }

    @Test
    void aBurstIsServedInOrderWithALookAtTheSocketsBetween() {
        addMany(100, false, "");
        assertThat(served).isEmpty();
        workFor(1, () -> {});
        assertThat(served).containsExactly("ordinary0");
        finish();
        assertThat(served).hasSize(100).endsWith("ordinary98", "ordinary99");
        assertThat(shed).isEmpty();
    }

    @Test
    void atTwiceItsRateItKeepsItsRateWithLittleDelayAndThenRecovers() {
        workFor(1000, () -> addMany(2, false, ""));
        assertThat(served).hasSize(1000);
        assertThat(served.subList(500, 1000)).allMatch(name -> waitedMs.get(name) <= 50);
        finish();
        assertThat(served.size() + shed.size()).isEqualTo(2000);

        shed.clear();
        addMany(100, false, "");
        finish();
        assertThat(shed).isEmpty();
    }

    @Test
    void anUrgentRequestPassesAFullQueue() {
        addMany(AdmissionQueue.MAX_SLOTS + 5, false, "");
        assertThat(shed).hasSize(5);
        add("help", true, "alice");
        workFor(1, () -> {});
        assertThat(served).containsExactly("help");
    }

    @Test
    void aCrowdOfUrgentRequestsOutlastsTheOrdinaryOnes() {
        addMany(300, false, "");
        addMany(300, true, "");
        finish();
        assertThat(shed).hasSizeGreaterThan(290).allMatch(name -> name.startsWith("ordinary"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void oneSenderWhoFloodsStarvesNobody(boolean urgent) {
        for (int round = 0; round < 100; round++) {
            add("other" + round, false, "user" + round);
            workFor(10, () -> addMany(20, urgent, "mallory"));
        }
        finish();
        assertThat(served).filteredOn(name -> name.startsWith("other")).hasSize(100);
    }

    @Test
    void aCopyIsServedOnceAndRefusedAgain() {
        add("first", false, "");
        add("first", false, "");
        finish();
        add("late", false, "");
        clock.elapseSeconds(2);
        finish();
        add("late", false, "");
        finish();
        assertThat(served).containsExactly("first");
        assertThat(shed).containsExactly("late", "late");
    }

    @Test
    void aCancelWaitsForItsInvite() {
        add("invite", false, "");
        assertThat(queue.runAfter(key("invite"), () -> served.add("cancel"))).isTrue();
        finish();
        assertThat(served).containsExactly("invite", "cancel");
        assertThat(queue.runAfter(key("invite"), () -> {})).isFalse();
    }
}
