package org.mcptt.server.member;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.mcptt.server.state.Table;
import org.mcptt.server.user.Directory;
import org.mcptt.sip.time.Scheduler;

/** A server without {@code cluster:}. */
enum Alone implements Members, Custody, Marks, Roster {
    ALONE;

    @Override
    public String self() {
        return "";
    }

    @Override
    public List<String> others() {
        return List.of();
    }

    @Override
    public <A> CompletableFuture<Optional<A>> ask(String member, Question<A> question, Duration patience) {
        return CompletableFuture.completedFuture(Optional.empty());
    }

    @Override
    public <A, Q extends Question<A>> void answer(Class<Q> kind, Function<Q, CompletableFuture<A>> answerer) {}

    @Override
    public <V> Table<V> table(String name, Class<V> type) {
        return Table.nowhere();
    }

    @Override
    public boolean isUnsettled() {
        return false;
    }

    @Override
    public boolean isWaking() {
        return false;
    }

    @Override
    public Hold hold(String key, Scheduler owner, Charge charge) {
        return Hold.NONE;
    }

    @Override
    public <S extends Record> void resumes(Class<S> kind, Function<S, CompletableFuture<?>> resumer) {}

    @Override
    public CompletableFuture<Mark> mark(String userId) {
        return CompletableFuture.completedFuture(new Mark(false, () -> {}));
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
    public boolean leads() {
        return true;
    }

    @Override
    public CompletableFuture<Boolean> usersChanged(Directory users) {
        return CompletableFuture.completedFuture(true);
    }

    @Override
    public void draining(boolean draining) {}

    @Override
    public boolean isHandingOver() {
        return false;
    }
}
