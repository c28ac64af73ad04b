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

/**
 * Tracks which members are present and which have gone missing, exchanges heartbeats with them, and decides whether
 * this side has a quorum. It is updated on the cluster thread, and may be read on any.
 */
final class MembershipView {

    private static final Logger LOG = LoggerFactory.getLogger(MembershipView.class);
    private static final Duration RPC_TIMEOUT = Duration.ofSeconds(2);

    /** How the number of members present compares with the number missing, which may be running behind a partition. */
    enum Quorum {
        MAJORITY,
        HALF,
        MINORITY
    }

    /** Carries a member's status; the response carries the receiver's. A member that leaves reports MISSING. */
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

    /** The members that left the view without announcing it. It maps their IDs to their names. */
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
                            onHeartbeat(heartbeat);
                            return new Heartbeat(grid.self(), self.get());
                        },
                        thread));
    }

    List<String> others() {
        return present.stream().filter(id -> !id.equals(grid.self())).toList();
    }

    /** Returns the status of each other member in the view from which a heartbeat has arrived. */
    List<Member> otherStatuses() {
        return others().stream().map(known::get).filter(Objects::nonNull).toList();
    }

    /**
     * Returns the members that may take over sessions, in the same order on every member. These are the serving members
     * or, if there is none, the draining ones, so that a session in mid-migration is not lost.
     */
    List<String> successors() {
        List<String> serving = membersIn(Member.State.SERVING);
        return serving.isEmpty() ? membersIn(Member.State.DRAINING) : serving;
    }

    private List<String> membersIn(Member.State state) {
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

    /** Adopts the grid's current view, and returns the members that have left it. */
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
                    && otherStatuses().stream()
                            .noneMatch(member -> member.name().equals(name))) {
                missing.put(id, name);
            }
            LOG.atLevel(announced ? Level.INFO : Level.WARN)
                    .log("{}", line(announced ? "member left" : "member lost", name));
        }
        known.keySet().retainAll(now);
        return gone;
    }

    /**
     * Sends a heartbeat to every other member, and completes with whether all answered. If they did and form a
     * majority, the missing members no longer count towards the quorum.
     */
    CompletableFuture<Boolean> sendHeartbeats() {
        List<String> asked = others();
        Set<String> counted = Set.copyOf(missing.keySet());
        return rpc.requestEach(asked, new Heartbeat(grid.self(), self.get()), RPC_TIMEOUT)
                .thenApplyAsync(
                        answers -> {
                            answers.values().forEach(this::onHeartbeat);
                            boolean all = answers.size() == asked.size();
                            if (all && asked.equals(others()) && quorum() == Quorum.MAJORITY) {
                                missing.keySet().removeAll(counted);
                            }
                            return all;
                        },
                        thread);
    }

    private void onHeartbeat(Heartbeat heartbeat) {
        Member member = heartbeat.member();
        if (!grid.members().contains(heartbeat.id())) {
            return;
        }
        Member before = known.put(heartbeat.id(), member);
        // If a missing member had this name, it has restarted, so its old process cannot be running behind a partition.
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
