package org.mcptt.server.cluster.failover;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.mcptt.server.cluster.ClusterRequest;
import org.mcptt.server.cluster.Member;
import org.mcptt.server.support.LogLine;
import org.mcptt.server.support.WireName;
import org.mcptt.sip.time.Scheduler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Who is present and who is missing. It is changed on the cluster's thread, and may be read on any. */
final class MembershipView {

    private static final Logger LOG = LoggerFactory.getLogger(MembershipView.class);
    private static final Duration RPC_TIMEOUT = Duration.ofSeconds(2);

    /** How this side compares with the members that have gone missing, which may be going on without it. */
    enum Quorum {
        MAJORITY,
        HALF,
        MINORITY
    }

    /** A member describes itself, and is answered in kind. One that is leaving says that it is missing. */
    @WireName("RollHello")
    record Heartbeat(String id, Member member) implements ClusterRequest<Heartbeat> {

        @Override
        public Class<Heartbeat> responseType() {
            return Heartbeat.class;
        }
    }

    private final Grid grid;
    private final ClusterRpc rpc;
    private final Scheduler thread;
    private final Supplier<Member> self;
    private final Map<String, Member> known = new ConcurrentHashMap<>();

    /** Those that went without a word, with their names. */
    private final Map<String, String> missing = new ConcurrentHashMap<>();

    private volatile List<String> present;

    MembershipView(Grid grid, ClusterRpc rpc, Scheduler thread, Supplier<Member> self) {
        this.grid = grid;
        this.rpc = rpc;
        this.thread = thread;
        this.self = self;
        this.present = grid.members();
        rpc.handle(
                Heartbeat.class,
                heartbeat -> CompletableFuture.supplyAsync(
                        () -> {
                            heard(heartbeat);
                            return new Heartbeat(grid.self(), self.get());
                        },
                        thread));
    }

    List<String> others() {
        return present.stream().filter(id -> !id.equals(grid.self())).toList();
    }

    /** The others that are present, as far as they have described themselves. */
    List<Member> described() {
        return others().stream().map(known::get).filter(Objects::nonNull).toList();
    }

    /** Those that take charges, in the same order on every member. If all are draining, they take what is on its way. */
    List<String> heirs() {
        List<String> serving = in(Member.State.SERVING);
        return serving.isEmpty() ? in(Member.State.DRAINING) : serving;
    }

    private List<String> in(Member.State state) {
        return present.stream()
                .filter(id -> Optional.ofNullable(id.equals(grid.self()) ? self.get() : known.get(id))
                        .filter(member -> member.state() == state)
                        .isPresent())
                .sorted()
                .toList();
    }

    Quorum quorum() {
        int lead = present.size() - missing.size();
        return lead > 0 ? Quorum.MAJORITY : lead == 0 ? Quorum.HALF : Quorum.MINORITY;
    }

    List<String> missing() {
        return List.copyOf(missing.keySet());
    }

    private String nameOf(String id) {
        return Optional.ofNullable(known.get(id)).map(Member::name).orElseGet(() -> missing.getOrDefault(id, id));
    }

    /** Follows the grid, and gives those that have gone. */
    List<String> update() {
        List<String> now = grid.members();
        List<String> gone = present.stream().filter(id -> !now.contains(id)).toList();
        present = now;
        now.forEach(missing::remove);
        for (String id : gone) {
            String name = nameOf(id);
            Member last = known.remove(id);
            boolean announced = last != null && last.state() == Member.State.MISSING;
            if (!announced
                    && described().stream().noneMatch(member -> member.name().equals(name))) {
                missing.put(id, name);
            }
            LOG.atLevel(announced ? Level.INFO : Level.WARN)
                    .log("{}", line(announced ? "member left" : "member lost", name));
        }
        known.keySet().retainAll(now);
        return gone;
    }

    /** Completes with whether everyone answered. A majority that is known to be together stops counting the missing. */
    CompletableFuture<Boolean> greet() {
        List<String> asked = others();
        Set<String> counted = Set.copyOf(missing.keySet());
        return rpc.requestEach(asked, new Heartbeat(grid.self(), self.get()), RPC_TIMEOUT)
                .thenApplyAsync(
                        answers -> {
                            answers.values().forEach(this::heard);
                            boolean all = answers.size() == asked.size();
                            if (all && asked.equals(others()) && quorum() == Quorum.MAJORITY) {
                                missing.keySet().removeAll(counted);
                            }
                            return all;
                        },
                        thread);
    }

    private void heard(Heartbeat heartbeat) {
        Member member = heartbeat.member();
        if (!grid.members().contains(heartbeat.id())) {
            return;
        }
        Member before = known.put(heartbeat.id(), member);
        // It has been started again, and so its last process is not going on anywhere.
        missing.values().remove(member.name());
        if (before == null) {
            LOG.info("{}", line("member joined", member.name()).field("version", member.version()));
        }
    }

    private LogLine line(String what, String name) {
        return new LogLine()
                .word("cluster")
                .word(what)
                .field("member", name)
                .field("members", grid.members().size());
    }
}
