package org.mcptt.server.cluster.failover;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * The data grid that the cluster is built on: membership views, messages between members, and replicated maps. No
 * method blocks, and a future may complete on any thread.
 */
public interface Grid extends AutoCloseable {

    /** The grid's maps. */
    enum Kind {
        /** Holds the shared tables. Every member has every entry. */
        TABLES("TABLES"),
        /** Holds the replicas of sessions ("charge" is the wire name for a session). Two members have each entry. */
        REPLICAS("CHARGES"),
        /** Holds busy markers and locks. One member has each entry, and a write times out after one second. */
        LOCKS("MARKS");

        private final String cacheName;

        Kind(String cacheName) {
            this.cacheName = cacheName;
        }

        /** Returns the name by which all members know the cache. It must not change between releases. */
        public String cacheName() {
            return cacheName;
        }
    }

    /** A distributed map. All members see the writes to one key in the same order. */
    interface SharedMap {

        /** Applies the write atomically, and completes with the entry that its rule returns, if any. */
        CompletableFuture<Optional<GridEntry>> write(String key, GridWrite write);

        CompletableFuture<Void> writeAll(Map<String, GridWrite> writes);

        /** Visits the entries that are stored on this member. */
        void forEach(BiConsumer<String, GridEntry> action);

        /** Registers a listener for each entry that is written on this member. It runs before the write completes. */
        void listen(BiConsumer<String, GridEntry> listener);
    }

    /** Receives changes of the grid's membership and topology. */
    interface Listener {

        /** Reports a new view. {@code merged} is true if it joins the sides of a partition. */
        void membersChanged(boolean merged);

        /** Reports a rebalance: entries have moved between members, or are about to. */
        void rebalanced();
    }

    /** Returns this member's ID, which is unique to this process. */
    String self();

    /** Returns the IDs of all members in the current view, including this one, with the oldest first. */
    List<String> members();

    SharedMap map(Kind kind);

    /** Sends a request to a member. The future fails if no response arrives within the timeout. */
    CompletableFuture<byte[]> request(String member, byte[] request, Duration timeout);

    void handle(Function<byte[], CompletableFuture<byte[]>> handler);

    void listen(Listener listener);

    /** Describes each recent failure to join with another member, with its reason. */
    List<String> joinFailures();

    @Override
    void close();
}
