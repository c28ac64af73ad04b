package org.mcptt.server.cluster;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.mcptt.server.media.MediaPath;
import org.mcptt.server.member.Charge;
import org.mcptt.server.member.Member;
import org.mcptt.server.member.Waiting;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;

/** Gives this member's charges to the others, a few at a time, so that each call's gap is short. For the cluster's thread. */
final class Handover {

    private static final Duration PAUSE = Duration.ofMillis(100);
    private static final Duration PATIENCE = Duration.ofSeconds(2);

    /** A call is silent while its re-INVITEs queue behind others, so the calls are spread over about this many steps. */
    private static final int STEPS = 40;

    private static final int FEWEST_CALLS_AT_ONCE = 4;
    private static final int MOST_CALLS_AT_ONCE = 50;
    private static final int OTHERS_AT_ONCE = 2000;

    final LongAdder handedOver = new LongAdder();
    private final Questions questions;
    private final Roll roll;
    private final Custodian custodian;
    private final Takeover takeover;
    private final Scheduler thread;
    private final Alarm next;
    private boolean wanted;
    private volatile int callsAtOnce;
    private volatile boolean busy;
    private volatile Instant fadedBy = Instant.MIN;

    Handover(Questions questions, Roll roll, Custodian custodian, Takeover takeover, Scheduler thread) {
        this.questions = questions;
        this.roll = roll;
        this.custodian = custodian;
        this.takeover = takeover;
        this.thread = thread;
        this.next = new Alarm(thread);
    }

    void set(boolean on) {
        wanted = on;
        callsAtOnce = Math.max(
                FEWEST_CALLS_AT_ONCE,
                Math.min(MOST_CALLS_AT_ONCE, custodian.all().size() / STEPS));
        next.cancel();
        if (on && !busy) {
            step();
        }
    }

    /** From any thread. */
    boolean isPending() {
        return busy
                || thread.now().isBefore(fadedBy)
                || (hasHeir() && !custodian.all().isEmpty());
    }

    private boolean hasHeir() {
        return roll.described().stream().anyMatch(member -> member.state() == Member.State.SERVING);
    }

    private void step() {
        if (!hasHeir() || custodian.all().isEmpty()) {
            next.set(PAUSE, this::step);
            return;
        }
        busy = true;
        takeover.stir();
        Round round = new Round();
        var unused = Waiting.forAll(Stream.of(Charge.Rank.values())
                        .flatMap(rank -> custodian.all().stream()
                                .filter(held -> held.rank() == rank)
                                .limit(OTHERS_AT_ONCE))
                        .map(held -> held.on(() -> round.add(held)))
                        .toList())
                .thenCompose(described -> Waiting.forAll(List.copyOf(round.sessions)))
                // A call must not be found without its sessions.
                .thenCompose(described -> publish(round.first))
                .thenCompose(written -> publish(round.second))
                .thenCompose(written -> questions.askEach(roll.others(), new Takeover.Invitation(), PATIENCE))
                .whenCompleteAsync(
                        (told, failure) -> {
                            if (!round.first.isEmpty()) {
                                fadedBy = thread.now().plus(MediaPath.FADE);
                                // If the others have begun to drain meanwhile, a share falls back to this member.
                                takeover.look();
                            }
                            busy = false;
                            if (wanted) {
                                next.set(PAUSE, this::step);
                            }
                        },
                        thread);
    }

    /** Through the outbox, so that no earlier copy can overtake them. */
    private CompletableFuture<?> publish(Map<String, Write> writes) {
        writes.forEach(custodian.outbox::put);
        return custodian.outbox.flush();
    }

    /** What the owners' threads give up in one step. */
    private final class Round {

        final Map<String, Write> first = new ConcurrentHashMap<>();
        final Map<String, Write> second = new ConcurrentHashMap<>();
        final Queue<CompletableFuture<Void>> sessions = new ConcurrentLinkedQueue<>();
        private final AtomicInteger calls = new AtomicInteger();

        void add(Custodian.Held held) {
            if (!held.isSettled() || (held.rank().isCall() && calls.incrementAndGet() > callsAtOnce)) {
                return;
            }
            Deed deed = held.deed();
            // The call lets its sessions go, on their threads, and so they are described before that.
            deed.needs()
                    .forEach(key -> custodian
                            .find(key)
                            .ifPresent(session ->
                                    sessions.add(session.on(() -> first.put(key, session.vacate(session.deed()))))));
            (deed.needs().isEmpty() ? first : second).put(held.key, held.vacate(deed));
            held.letGo();
            handedOver.add(held.rank().isCall() ? 1 : 0);
        }
    }
}
