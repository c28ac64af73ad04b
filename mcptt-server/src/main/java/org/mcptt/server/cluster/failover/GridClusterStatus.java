package org.mcptt.server.cluster.failover;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.mcptt.server.cluster.ClusterSettings;
import org.mcptt.server.cluster.ClusterStatus;
import org.mcptt.server.cluster.Member;
import org.mcptt.server.identity.profile.UserDirectory;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transport.Addresses;

/** Implements {@link ClusterStatus} from the membership view and the configured list of members. */
record GridClusterStatus(
        ClusterSettings settings,
        Grid grid,
        Scheduler thread,
        Executor background,
        LocalMember localMember,
        MembershipView membership,
        DrainMigration migration,
        Supplier<Counts> counter)
        implements ClusterStatus {

    @Override
    public List<Member> members() {
        List<Member> all = new ArrayList<>(List.of(localMember.describe()));
        all.addAll(membership.otherStatuses());
        settings.members().stream()
                .map(Addresses::text)
                .distinct()
                .filter(name -> all.stream().noneMatch(member -> member.name().equals(name)))
                .toList()
                .forEach(name -> all.add(new Member(name, "", Member.State.MISSING, "", 0, 0)));
        return all;
    }

    @Override
    public Counts counts() {
        return counter.get();
    }

    @Override
    public List<String> problems() {
        List<String> problems = new ArrayList<>(grid.joinFailures());
        if (grid.members().size() == 1) {
            problems.add("this member is alone: its calls would not outlive it");
        }
        if (membership.quorum() == MembershipView.Quorum.MINORITY) {
            problems.add("most members cannot be reached, so their calls are not taken over here");
        }
        for (Member member : members()) {
            if (member.state() == Member.State.MISSING) {
                problems.add("the member " + member.name() + " is missing");
            } else if (hasDifferentUsers(member)) {
                problems.add("the member " + member.name() + " has other users than this one: the user files differ");
            }
        }
        return problems;
    }

    @Override
    public boolean isLeader() {
        return grid.members().get(0).equals(grid.self()) && hasMajority();
    }

    /** Returns whether most of the configured and known members are present. A minority's data may be stale. */
    private boolean hasMajority() {
        List<Member> all = members();
        return 2
                        * all.stream()
                                .filter(member -> member.state() != Member.State.MISSING)
                                .count()
                > all.size();
    }

    @Override
    public CompletableFuture<Boolean> usersChanged(UserDirectory users) {
        return CompletableFuture.runAsync(() -> localMember.users = users.digest(), background)
                .thenComposeAsync(known -> membership.sendHeartbeats(), thread)
                .thenApplyAsync(
                        all -> all
                                && hasMajority()
                                && membership.otherStatuses().stream().noneMatch(this::hasDifferentUsers),
                        background);
    }

    /** Announces the new state before migrating, so that the others no longer count on this member to take over. */
    @Override
    public void draining(boolean draining) {
        localMember.draining = draining;
        thread.execute(() -> {
            var unused =
                    membership.sendHeartbeats().thenRunAsync(() -> migration.setEnabled(localMember.draining), thread);
        });
    }

    @Override
    public boolean isMigrating() {
        return migration.isPending();
    }

    private boolean hasDifferentUsers(Member member) {
        return !member.users().isEmpty()
                && !localMember.users.isEmpty()
                && !member.users().equals(localMember.users);
    }
}
