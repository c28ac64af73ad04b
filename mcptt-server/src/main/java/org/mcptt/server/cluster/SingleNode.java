package org.mcptt.server.cluster;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.mcptt.server.identity.profile.UserDirectory;
import org.mcptt.server.support.Table;
import org.mcptt.sip.time.Scheduler;

/** Implements the cluster's interfaces as no-ops, for a server whose configuration has no {@code cluster}. */
enum SingleNode implements ClusterPeers, Replication, BusyMarkers, ClusterStatus {
    INSTANCE;

    @Override
    public String self() {
        return "";
    }

    @Override
    public List<String> others() {
        return List.of();
    }

    @Override
    public <A> CompletableFuture<Optional<A>> request(String member, ClusterRequest<A> request, Duration timeout) {
        return CompletableFuture.completedFuture(Optional.empty());
    }

    @Override
    public <A, Q extends ClusterRequest<A>> void handle(Class<Q> kind, Function<Q, CompletableFuture<A>> answerer) {}

    @Override
    public <V> Table<V> table(String name, Class<V> type) {
        return Table.discarding();
    }

    @Override
    public boolean isFailoverInProgress() {
        return false;
    }

    @Override
    public boolean isResumingFromPause() {
        return false;
    }

    @Override
    public Handle replicate(String key, Scheduler owner, Recoverable recoverable) {
        return Handle.NONE;
    }

    @Override
    public <S extends Record> void onTakeover(Class<S> kind, Function<S, CompletableFuture<?>> resumer) {}

    @Override
    public CompletableFuture<Marker> mark(String userId) {
        return CompletableFuture.completedFuture(new Marker(false, () -> {}));
    }

    @Override
    public void restoreFrom(Supplier<Collection<String>> userIds) {}

    @Override
    public List<Member> members() {
        return List.of();
    }

    @Override
    public Counts counts() {
        return new Counts(0, 0, 0);
    }

    @Override
    public List<String> problems() {
        return List.of();
    }

    @Override
    public boolean isLeader() {
        return true;
    }

    @Override
    public CompletableFuture<Boolean> usersChanged(UserDirectory users) {
        return CompletableFuture.completedFuture(true);
    }

    @Override
    public void draining(boolean draining) {}

    @Override
    public boolean isMigrating() {
        return false;
    }
}
