package org.mcptt.server.cluster.failover;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** Membership, messages and replication. No method blocks, and anything may complete on any thread. */
public interface Grid extends AutoCloseable {

    /** The maps that there are. */
    enum Kind {
        /** On every member. */
        TABLES("TABLES"),
        /** Each entry on two members. */
        CHARGES("CHARGES"),
        /** Each entry on one member. A write that takes a second fails. */
        MARKS("MARKS");

        private final String cacheName;

        Kind(String cacheName) {
            this.cacheName = cacheName;
        }

        /** Returns the name by which all members know the cache. It must not change between releases. */
        public String cacheName() {
            return cacheName;
        }
    }

    /** Entries by key. The writes to one key have one order on all members. */
    interface SharedMap {

        /** Gives what the rule replies. */
        CompletableFuture<Optional<GridEntry>> write(String key, GridWrite write);

        CompletableFuture<Void> writeAll(Map<String, GridWrite> writes);

        /** Those that lie on this member. */
        void forEach(BiConsumer<String, GridEntry> action);

        /** Says who hears of each entry that is written on this member, before its write completes. */
        void listen(BiConsumer<String, GridEntry> listener);
    }

    /** What happens to the grid. */
    interface Listener {

        /** With {@code merged}, members have come together that were going on apart. */
        void membersChanged(boolean merged);

        /** Entries have moved between members, or are about to. */
        void rearranged();
    }

    /** Unique to this process. */
    String self();

    /** With this one, the eldest first. */
    List<String> members();

    SharedMap map(Kind kind);

    /** Fails if no answer comes in time. */
    CompletableFuture<byte[]> request(String member, byte[] question, Duration timeout);

    void handle(Function<byte[], CompletableFuture<byte[]>> answerer);

    void listen(Listener listener);

    /** Who has lately been kept from joining, or has kept us, and why. */
    List<String> joinFailures();

    @Override
    void close();
}
