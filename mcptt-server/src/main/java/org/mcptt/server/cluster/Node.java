package org.mcptt.server.cluster;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.mcptt.server.codec.Codec;
import org.mcptt.server.member.Cluster;
import org.mcptt.server.member.ClusterSettings;
import org.mcptt.server.member.Members;
import org.mcptt.server.member.Question;
import org.mcptt.server.member.Roster;
import org.mcptt.server.member.Work;
import org.mcptt.server.state.Table;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** This process as a member of its cluster. */
public final class Node implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(Node.class);
    private static final Duration TICK = Duration.ofMillis(250);
    private static final int TICKS_A_GREETING = 4;

    /** The grid rearranges itself in several steps. */
    private static final Duration CALM = Duration.ofMillis(500);

    /** Two losses within this time, or a merge, may have cost the grid both copies of a charge. */
    private static final Duration SHAKEN = Duration.ofSeconds(30);

    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private final Grid grid;
    private final Scheduler thread;
    private final Executor chores;
    private final Questions questions;
    private final Profile profile;
    private final Roll roll;
    private final Turns turns;
    private final SeatMarks marks;
    private final Custodian custodian;
    private final Doubt doubt;
    private final Takeover takeover;
    private final Handover handover;
    private final List<SharedTable<?>> tables = new CopyOnWriteArrayList<>();
    private final Alarm tick;
    private final Alarm calm;
    private final Cluster cluster;
    private Instant lastLoss = Instant.EPOCH;
    private Instant shakenUntil = Instant.EPOCH;
    private List<String> heirs = List.of();
    private long ticks;

    /** Nothing blocks on {@code thread}, and whatever goes through a whole table runs on {@code chores}. */
    public Node(ClusterSettings settings, String version, Grid grid, Scheduler thread, Executor chores) {
        this.grid = grid;
        this.thread = thread;
        this.chores = chores;
        this.tick = new Alarm(thread);
        this.calm = new Alarm(thread);
        this.questions = new Questions(grid);
        this.profile = new Profile(settings.name(), version);
        this.roll = new Roll(grid, questions, thread, profile::describe);
        this.turns = new Turns(grid, thread);
        this.marks = new SeatMarks(grid, thread, this::isAdrift);
        this.custodian = new Custodian(grid, thread, this::isAdrift);
        this.doubt = new Doubt(grid.self(), custodian, questions, roll, thread);
        this.takeover = new Takeover(grid, questions, roll, custodian, doubt, thread);
        this.handover = new Handover(questions, roll, custodian, takeover, thread);
        this.cluster = new Cluster(
                new Fellows(),
                custodian,
                marks,
                new Muster(
                        settings,
                        grid,
                        thread,
                        chores,
                        profile,
                        roll,
                        handover,
                        () -> new Roster.Counts(takeover.taken.sum(), handover.handedOver.sum(), doubt.lost.sum())));
        custodian.judgedBy(doubt);
        new Orphanage(grid, roll, chores).serve(questions);
        grid.map(Grid.Kind.TABLES).listen((key, entry) -> tables.forEach(table -> table.seen(key, entry)));
        grid.listen(new Grid.Listener() {
            @Override
            public void membersChanged(boolean merged) {
                thread.execute(() -> follow(merged));
            }

            @Override
            public void rearranged() {
                thread.execute(Node.this::repairSoon);
            }
        });
        thread.execute(() -> {
            follow(false);
            tick();
        });
    }

    public Cluster cluster() {
        return cluster;
    }

    /** A table of this member's disk, brought together with the others'. It blocks to read it. */
    public <V> Table<V> share(String name, Codec<V> codec, Table<V> disk, Function<String, Table<Long>> stamps) {
        SharedTable<V> table = new SharedTable<>(
                name,
                codec,
                new SharedTable.Disk<>(disk, stamps.apply(name)),
                grid,
                turns,
                thread::now,
                () -> thread.execute(this::repairSoon));
        tables.add(table);
        reconcile(table);
        return table;
    }

    /** From now on it takes over the charges of others. */
    public void start(Work work) {
        profile.start(work);
        thread.execute(() -> {
            var unused = roll.greet().thenRunAsync(() -> takeover.start(work::reaches), thread);
        });
    }

    /** Completes once the others know that it is going, and have heard of all that has ended. */
    public CompletableFuture<?> leave() {
        profile.leave();
        return CompletableFuture.runAsync(doubt::writeRecords, thread)
                .thenCompose(written -> custodian.outbox.flush())
                .thenComposeAsync(flushed -> roll.greet(), thread);
    }

    @Override
    public void close() {
        thread.execute(() -> {
            tick.cancel();
            calm.cancel();
            takeover.stop();
            handover.set(false);
        });
        grid.close();
    }

    private boolean isAdrift() {
        return doubt.isAdrift();
    }

    private void tick() {
        tick.set(TICK, this::tick);
        doubt.tick();
        if (++ticks % TICKS_A_GREETING == 0) {
            var unused = roll.greet();
        }
        if (!heirs.equals(roll.heirs())) {
            heirs = roll.heirs();
            takeover.look();
        }
        if (doubt.hasWitnesses()) {
            doubt.inquire();
        }
    }

    private void follow(boolean merged) {
        doubt.tick();
        List<String> gone = roll.update();
        Instant now = thread.now();
        if (merged || gone.size() > 1 || (!gone.isEmpty() && now.isBefore(lastLoss.plus(SHAKEN)))) {
            shakenUntil = now.plus(SHAKEN);
        }
        if (merged || !gone.isEmpty()) {
            lastLoss = now;
            marks.lost();
        }
        if (!gone.isEmpty() && roll.standing() != Roll.Standing.MAJORITY) {
            doubt.begin(roll.missing(), "half of the members, or more, cannot be reached");
        }
        takeover.look();
        repairSoon();
        var unused = roll.greet();
    }

    private void repairSoon() {
        calm.set(CALM, this::repair);
    }

    private void repair() {
        chores.execute(() -> tables.forEach(this::reconcile));
        marks.restore();
        takeover.look();
        if (thread.now().isBefore(shakenUntil)) {
            doubt.inquire();
            custodian.all().forEach(held -> {
                var unused = held.on(held::changed);
            });
            var unused = questions
                    .askEach(grid.members(), new Orphanage.Audit(grid.self()), PATIENCE)
                    .thenAccept(answers -> answers.values()
                            .forEach(named ->
                                    named.claims().forEach(claim -> custodian.disown(claim.key(), claim.epoch()))));
        }
    }

    private void reconcile(SharedTable<?> table) {
        var unused = table.reconcile().exceptionally(failure -> {
            LOG.debug("a table will be reconciled again", failure);
            thread.execute(this::repairSoon);
            return null;
        });
    }

    private final class Fellows implements Members {

        @Override
        public String self() {
            return grid.self();
        }

        @Override
        public List<String> others() {
            return grid.members().stream().filter(id -> !id.equals(grid.self())).toList();
        }

        @Override
        public <A> CompletableFuture<Optional<A>> ask(String member, Question<A> question, Duration patience) {
            return questions.ask(member, question, patience);
        }

        @Override
        public <A, Q extends Question<A>> void answer(Class<Q> kind, Function<Q, CompletableFuture<A>> answerer) {
            questions.answer(kind, answerer);
        }

        @Override
        public <V> Table<V> table(String name, Class<V> type) {
            return share(name, Codec.of(type), Table.nowhere(), any -> Table.nowhere());
        }

        @Override
        public boolean isUnsettled() {
            return takeover.isUnderWay();
        }

        @Override
        public boolean isWaking() {
            return doubt.isWaking();
        }
    }
}
