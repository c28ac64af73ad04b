package org.mcptt.server.cluster.infinispan;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.infinispan.AdvancedCache;
import org.infinispan.distribution.LocalizedCacheTopology;
import org.infinispan.distribution.ch.ConsistentHash;
import org.infinispan.functional.EntryView;
import org.infinispan.functional.FunctionalMap;
import org.infinispan.functional.impl.FunctionalMapImpl;
import org.infinispan.functional.impl.ReadWriteMapImpl;
import org.infinispan.notifications.Listener;
import org.infinispan.notifications.cachelistener.annotation.CacheEntryCreated;
import org.infinispan.notifications.cachelistener.annotation.CacheEntryModified;
import org.infinispan.notifications.cachelistener.annotation.TopologyChanged;
import org.infinispan.notifications.cachelistener.event.CacheEntryEvent;
import org.infinispan.notifications.cachelistener.event.CacheEntryModifiedEvent;
import org.infinispan.notifications.cachelistener.event.TopologyChangedEvent;
import org.infinispan.remoting.transport.Address;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.cluster.failover.Grid;
import org.mcptt.server.cluster.failover.GridEntry;
import org.mcptt.server.cluster.failover.GridWrite;
import org.mcptt.server.support.WireName;

/** Implements a grid map with one Infinispan cache. Each write is a function that runs on the key's primary owner. */
final class CacheMap implements Grid.SharedMap {

    /**
     * Applies a single write. The write is a field and not an argument, because when Infinispan retries a function that
     * takes an argument, it shows that function an empty entry.
     */
    @WireName("CacheMapApplyOne")
    record ApplyOne(GridWrite write)
            implements Function<EntryView.ReadWriteEntryView<String, GridEntry>, @Nullable GridEntry> {

        @Override
        public @Nullable GridEntry apply(EntryView.ReadWriteEntryView<String, GridEntry> view) {
            return perform(write, view);
        }
    }

    /** Applies each write of a batch, and returns nothing. Batches do not have the retry bug that ApplyOne avoids. */
    @WireName("CacheMapApplyEach")
    record ApplyEach()
            implements BiFunction<GridWrite, EntryView.ReadWriteEntryView<String, GridEntry>, @Nullable GridEntry> {

        @Override
        public @Nullable GridEntry apply(GridWrite write, EntryView.ReadWriteEntryView<String, GridEntry> view) {
            var unused = perform(write, view);
            return null;
        }
    }

    /** Passes the cache's created and modified entries to a listener. */
    @Listener(observation = Listener.Observation.POST)
    public record EntryListener(BiConsumer<String, GridEntry> listener) {

        @CacheEntryCreated
        @CacheEntryModified
        public void written(CacheEntryEvent<String, GridEntry> event) {
            listener.accept(
                    event.getKey(),
                    event instanceof CacheEntryModifiedEvent<String, GridEntry> changed
                            ? changed.getNewValue()
                            : event.getValue());
        }
    }

    /** Tells a listener when the cache's topology changes. */
    @Listener(observation = Listener.Observation.POST)
    public record TopologyListener(Runnable listener) {

        @TopologyChanged
        public void changed(TopologyChangedEvent<String, GridEntry> event) {
            listener.run();
        }
    }

    private final AdvancedCache<String, GridEntry> cache;
    private final FunctionalMap.ReadWriteMap<String, GridEntry> functions;
    private final Duration timeout;
    private final Executor blocking;

    /** Wraps the cache. Batches run on {@code blocking}, because Infinispan blocks the thread that writes one. */
    CacheMap(AdvancedCache<String, GridEntry> cache, Duration timeout, Executor blocking) {
        this.cache = cache;
        this.functions = ReadWriteMapImpl.create(FunctionalMapImpl.create(cache));
        this.timeout = timeout;
        this.blocking = blocking;
    }

    @Override
    public CompletableFuture<Optional<GridEntry>> write(String key, GridWrite write) {
        try {
            return functions
                    .eval(key, new ApplyOne(write))
                    .thenApply(Optional::ofNullable)
                    .orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS);
        } catch (RuntimeException stopped) {
            return CompletableFuture.failedFuture(stopped);
        }
    }

    /**
     * Splits the batch by primary owner. Infinispan holds the locks on one owner while it waits for another's, so two
     * members that wrote the same keys in unsplit batches would deadlock until they timed out.
     */
    @Override
    public CompletableFuture<Void> writeAll(Map<String, GridWrite> writes) {
        return CompletableFuture.supplyAsync(() -> byOwner(writes), blocking)
                .thenCompose(parts -> CompletableFuture.allOf(parts.stream()
                        .map(part ->
                                CompletableFuture.runAsync(() -> functions.evalMany(part, new ApplyEach()), blocking))
                        .toArray(CompletableFuture<?>[]::new)));
    }

    /**
     * Groups the writes by both their current and their pending primary owner, because Infinispan retries a group
     * unchanged when a rebalance ends.
     */
    private Collection<Map<String, GridWrite>> byOwner(Map<String, GridWrite> writes) {
        LocalizedCacheTopology topology = cache.getDistributionManager().getCacheTopology();
        ConsistentHash now = topology.getCurrentCH();
        ConsistentHash next = requireNonNullElse(topology.getPendingCH(), now);
        Map<List<Address>, Map<String, GridWrite>> parts = new HashMap<>();
        writes.forEach((key, write) -> {
            int segment = topology.getSegment(key);
            List<Address> owners =
                    List.of(now.locatePrimaryOwnerForSegment(segment), next.locatePrimaryOwnerForSegment(segment));
            parts.computeIfAbsent(owners, first -> new HashMap<>()).put(key, write);
        });
        return parts.values();
    }

    @Override
    public void forEach(BiConsumer<String, GridEntry> action) {
        cache.getDataContainer().forEach(entry -> action.accept(entry.getKey(), entry.getValue()));
    }

    @Override
    public void listen(BiConsumer<String, GridEntry> listener) {
        cache.addListener(new EntryListener(listener));
    }

    void onRebalanced(Runnable listener) {
        cache.addListener(new TopologyListener(listener));
    }

    @SuppressWarnings("ReferenceEquality")
    private static @Nullable GridEntry perform(GridWrite write, EntryView.ReadWriteEntryView<String, GridEntry> view) {
        GridEntry before = view.find().orElse(null);
        GridEntry after = write.apply(before);
        if (after == null && before != null) {
            view.remove();
        } else if (after != before) {
            view.set(after);
        }
        return write.reply(before, after);
    }
}
