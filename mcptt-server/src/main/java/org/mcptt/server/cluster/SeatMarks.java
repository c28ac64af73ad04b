package org.mcptt.server.cluster;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.mcptt.server.member.Marks;
import org.mcptt.sip.time.Scheduler;

/** Marks in the grid. Each lies on one member only, since those who have the seats can make them again. */
final class SeatMarks implements Marks {

    /** A mark that outlasts its seat costs the user's next call one question. */
    private static final Duration ERASED_WITHIN = Duration.ofMillis(250);

    /** Time for every member to make its marks again. */
    private static final Duration RESTORED_WITHIN = Duration.ofSeconds(15);

    private final String self;
    private final Grid.SharedMap map;
    private final Scheduler thread;
    private final Outbox outbox;
    private final AtomicLong count = new AtomicLong();
    private volatile Supplier<Collection<String>> seated = List::of;
    private volatile Instant reliableFrom = Instant.MIN;

    SeatMarks(Grid grid, Scheduler thread, BooleanSupplier adrift) {
        this.self = grid.self();
        this.map = grid.map(Grid.Kind.MARKS);
        this.thread = thread;
        this.outbox = new Outbox(map, thread, ERASED_WITHIN, adrift);
    }

    @Override
    public CompletableFuture<Mark> mark(String userId) {
        Entry mine = new Entry(self, count.incrementAndGet());
        return map.write(userId, new Write(Write.Rule.SET, mine))
                .handle((before, failure) -> new Mark(
                        failure != null || before.isPresent() || !isReliable(),
                        () -> outbox.put(userId, new Write(Write.Rule.REMOVE, mine))));
    }

    @Override
    public void restoreFrom(Supplier<Collection<String>> userIds) {
        seated = userIds;
    }

    /** A member has gone, or come back, and marks with it. */
    void lost() {
        reliableFrom = thread.now().plus(RESTORED_WITHIN);
    }

    /** These stay until the user's next call, since no seat knows them as its own. */
    void restore() {
        if (!isReliable()) {
            seated.get()
                    .forEach(userId ->
                            outbox.put(userId, new Write(Write.Rule.SET, new Entry(self, count.incrementAndGet()))));
        }
    }

    private boolean isReliable() {
        return thread.now().isAfter(reliableFrom);
    }
}
