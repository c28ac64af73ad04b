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

/** One Infinispan cache. Each write is a function that runs where the key's primary copy lies. */
final class CacheMap implements Grid.SharedMap {

    /** It holds its write: a function that is handed one is shown an empty entry when Infinispan tries it again. */
    @WireName("CacheMapApplyOne")
    record ApplyOne(GridWrite write)
            implements Function<EntryView.ReadWriteEntryView<String, GridEntry>, @Nullable GridEntry> {

        @Override
        public @Nullable GridEntry apply(EntryView.ReadWriteEntryView<String, GridEntry> view) {
            return perform(write, view);
        }
    }

    /** For a batch, which has no such fault, and no replies. */
    @WireName("CacheMapApplyEach")
    record ApplyEach()
            implements BiFunction<GridWrite, EntryView.ReadWriteEntryView<String, GridEntry>, @Nullable GridEntry> {

        @Override
        public @Nullable GridEntry apply(GridWrite write, EntryView.ReadWriteEntryView<String, GridEntry> view) {
            var unused = perform(write, view);
            return null;
        }
    }

    /** Hears of the cache's events. */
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

    /** Likewise. */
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

    /** A batch blocks its thread, and so runs on {@code blocking}. */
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
     * In one part for each primary owner. Infinispan keeps one owner's locks while it waits for another's, so two members
     * that wrote the same keys whole would wait for each other until they timed out.
     */
    @Override
    public CompletableFuture<Void> writeAll(Map<String, GridWrite> writes) {
        return CompletableFuture.supplyAsync(() -> byOwner(writes), blocking)
                .thenCompose(parts -> CompletableFuture.allOf(parts.stream()
                        .map(part ->
                                CompletableFuture.runAsync(() -> functions.evalMany(part, new ApplyEach()), blocking))
                        .toArray(CompletableFuture<?>[]::new)));
    }

    /** A part is tried again as it is when a rebalance ends, so its keys must have one owner after that too. */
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

    void onRearranged(Runnable listener) {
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
