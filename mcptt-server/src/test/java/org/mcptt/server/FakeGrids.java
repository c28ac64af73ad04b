package org.mcptt.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.mcptt.server.cluster.failover.Grid;
import org.mcptt.server.cluster.failover.GridEntry;
import org.mcptt.server.cluster.failover.GridWrite;
import org.mcptt.sip.testing.FakeClock;
import org.mcptt.sip.time.Scheduler;

/** An in-memory data grid on the fake clock. Each operation is a separate task, so that members interleave. */
final class FakeGrids {

    /** One side of a network partition: the members that reach each other, and their shared maps. */
    private static final class Side {
        final List<Member> members = new ArrayList<>();
        final Map<Grid.Kind, Map<String, GridEntry>> maps = new EnumMap<>(Grid.Kind.class);

        Side() {
            Stream.of(Grid.Kind.values()).forEach(kind -> maps.put(kind, new TreeMap<>()));
        }
    }

    private final FakeClock clock;
    private final Side main = new Side();
    private int count;
    int requests;
    int batches;

    /** Stale replicas that are still stored on members that are no longer responsible for them. */
    final Map<String, GridEntry> staleReplicas = new HashMap<>();

    FakeGrids(FakeClock clock) {
        this.clock = clock;
    }

    Member join(FakeProcess process) {
        Member member = new Member("m" + ++count, process);
        main.members.add(member);
        announce(main, false);
        return member;
    }

    /** Partitions a member from the others, with a copy of the data. It learns of this only if {@code notified}. */
    void isolate(Member member, boolean notified) {
        Side own = new Side();
        main.members.remove(member);
        main.maps.forEach((kind, map) -> own.maps.get(kind).putAll(map));
        // Busy markers are spread over both sides, so a partition loses some. Here the majority loses them all.
        main.maps.get(Grid.Kind.LOCKS).clear();
        own.members.add(member);
        member.side = own;
        announce(main, false);
        if (notified) {
            announce(own, false);
        }
    }

    /** Heals the partition. The isolated side's data is discarded, as Infinispan discards it. */
    void merge(Member member) {
        member.side = main;
        main.members.add(member);
        announce(main, true);
    }

    void wipe() {
        main.maps.values().forEach(Map::clear);
    }

    Map<String, GridEntry> entries(Grid.Kind kind) {
        return main.maps.get(kind);
    }

    private static void announce(Side side, boolean merged) {
        for (Member member : side.members) {
            member.view = side.members.stream().map(Member::self).toList();
            if (member.listener != null) {
                member.listener.membersChanged(merged);
                member.listener.rebalanced();
            }
        }
    }

    final class Member implements Grid {

        private final String id;
        private final FakeProcess process;
        private Side side = main;
        private List<String> view;
        private Listener listener;
        private BiConsumer<String, GridEntry> tables = (key, entry) -> {};
        private Function<byte[], CompletableFuture<byte[]>> handler;

        Member(String id, FakeProcess process) {
            this.id = id;
            this.process = process;
        }

        @Override
        public String self() {
            return id;
        }

        @Override
        public List<String> members() {
            return view;
        }

        @Override
        public SharedMap map(Kind kind) {
            return new SharedMap() {
                @Override
                public CompletableFuture<Optional<GridEntry>> write(String key, GridWrite write) {
                    return CompletableFuture.supplyAsync(() -> apply(kind, key, write), process)
                            .thenApplyAsync(reply -> reply, process);
                }

                @Override
                public CompletableFuture<Void> writeAll(Map<String, GridWrite> writes) {
                    batches++;
                    return CompletableFuture.runAsync(
                            () -> writes.forEach((key, write) -> apply(kind, key, write)), process);
                }

                @Override
                public void forEach(BiConsumer<String, GridEntry> action) {
                    Map<String, GridEntry> here = new TreeMap<>(side.maps.get(kind));
                    here.putAll(kind == Kind.REPLICAS ? staleReplicas : Map.of());
                    here.forEach(action);
                }

                @Override
                public void listen(BiConsumer<String, GridEntry> next) {
                    tables = next;
                }
            };
        }

        private Optional<GridEntry> apply(Kind kind, String key, GridWrite write) {
            GridEntry before = side.maps.get(kind).get(key);
            GridEntry after = side.maps.get(kind).compute(key, (same, old) -> write.apply(old));
            if (kind == Kind.TABLES) {
                side.members.forEach(member -> member.process.dispatch(() -> member.tables.accept(key, after)));
            }
            return Optional.ofNullable(write.reply(before, after));
        }

        @Override
        public CompletableFuture<byte[]> request(String member, byte[] request, Duration timeout) {
            CompletableFuture<byte[]> response = new CompletableFuture<>();
            Scheduler.Timer timer =
                    process.schedule(timeout, () -> response.completeExceptionally(new TimeoutException()));
            requests += new String(request, UTF_8).contains("RollHello") ? 0 : 1;
            side.members.stream()
                    .filter(other -> other.id.equals(member) && other.handler != null)
                    .forEach(other -> other.process.execute(() -> {
                        var unused = other.handler
                                .apply(request)
                                .thenAcceptAsync(
                                        octets -> {
                                            timer.cancel();
                                            response.complete(octets);
                                        },
                                        process);
                    }));
            return response;
        }

        @Override
        public void handle(Function<byte[], CompletableFuture<byte[]>> next) {
            handler = next;
        }

        @Override
        public void listen(Listener next) {
            listener = next;
        }

        @Override
        public List<String> joinFailures() {
            return List.of();
        }

        @Override
        public void close() {
            listener = null;
            side.members.remove(this);
            clock.execute(() -> announce(side, false));
        }
    }
}
