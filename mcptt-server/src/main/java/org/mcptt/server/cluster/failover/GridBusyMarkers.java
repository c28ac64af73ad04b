package org.mcptt.server.cluster.failover;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.mcptt.server.cluster.BusyMarkers;
import org.mcptt.sip.time.Scheduler;

/**
 * Keeps the busy markers in the grid. A marker has no backup copy, because the member that has the call can set it
 * again.
 */
final class GridBusyMarkers implements BusyMarkers {

    /** Removal can be lazy, because a stale marker only costs the user's next call one extra query. */
    private static final Duration REMOVAL_DELAY = Duration.ofMillis(250);

    /** After markers are lost, every member has this long to set its own again. Until then none is relied on. */
    private static final Duration RESTORE_PERIOD = Duration.ofSeconds(15);

    private final String self;
    private final Grid.SharedMap map;
    private final Scheduler thread;
    private final WriteBehindQueue writeQueue;
    private final AtomicLong count = new AtomicLong();
    private volatile Supplier<Collection<String>> busyUsers = List::of;
    private volatile Instant reliableFrom = Instant.MIN;

    GridBusyMarkers(Grid grid, Scheduler thread, BooleanSupplier mayBeEvicted) {
        this.self = grid.self();
        this.map = grid.map(Grid.Kind.LOCKS);
        this.thread = thread;
        this.writeQueue = new WriteBehindQueue(map, thread, REMOVAL_DELAY, mayBeEvicted);
    }

    @Override
    public CompletableFuture<Marker> mark(String userId) {
        GridEntry mine = new GridEntry(self, count.incrementAndGet());
        return map.write(userId, new GridWrite(GridWrite.Rule.SET, mine))
                .handle((before, failure) -> new Marker(
                        failure != null || before.isPresent() || !isReliable(),
                        () -> writeQueue.put(userId, new GridWrite(GridWrite.Rule.REMOVE, mine))));
    }

    @Override
    public void restoreFrom(Supplier<Collection<String>> userIds) {
        busyUsers = userIds;
    }

    /** Notes that markers may be missing, because a member has left or a partition has healed. */
    void lost() {
        reliableFrom = thread.now().plus(RESTORE_PERIOD);
    }

    /**
     * Sets the markers of this member's busy users again after a loss. No call removes such a marker, so it stays until
     * the user's next call replaces it.
     */
    void restore() {
        if (!isReliable()) {
            busyUsers
                    .get()
                    .forEach(userId -> writeQueue.put(
                            userId, new GridWrite(GridWrite.Rule.SET, new GridEntry(self, count.incrementAndGet()))));
        }
    }

    private boolean isReliable() {
        return thread.now().isAfter(reliableFrom);
    }
}
