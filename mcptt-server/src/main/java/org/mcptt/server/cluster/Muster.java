package org.mcptt.server.cluster;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.mcptt.server.member.ClusterSettings;
import org.mcptt.server.member.Member;
import org.mcptt.server.member.Roster;
import org.mcptt.server.user.Directory;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transport.Addresses;

/** The cluster as the operator sees it. */
record Muster(
        ClusterSettings settings,
        Grid grid,
        Scheduler thread,
        Executor chores,
        Profile profile,
        Roll roll,
        Handover handover,
        Supplier<Counts> counter)
        implements Roster {

    @Override
    public List<Member> members() {
        List<Member> all = new ArrayList<>(List.of(profile.describe()));
        all.addAll(roll.described());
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
        List<String> problems = new ArrayList<>(grid.refusals());
        if (grid.members().size() == 1) {
            problems.add("this member is alone: its calls would not outlive it");
        }
        if (roll.standing() == Roll.Standing.MINORITY) {
            problems.add("most members cannot be reached, so their calls are not taken over here");
        }
        for (Member member : members()) {
            if (member.state() == Member.State.MISSING) {
                problems.add("the member " + member.name() + " is missing");
            } else if (differs(member)) {
                problems.add("the member " + member.name() + " has other users than this one: the user files differ");
            }
        }
        return problems;
    }

    @Override
    public boolean leads() {
        return grid.members().get(0).equals(grid.self()) && isMost();
    }

    /** A few members that are by themselves may know only what is long out of date. */
    private boolean isMost() {
        List<Member> all = members();
        return 2
                        * all.stream()
                                .filter(member -> member.state() != Member.State.MISSING)
                                .count()
                > all.size();
    }

    @Override
    public CompletableFuture<Boolean> usersChanged(Directory users) {
        return CompletableFuture.runAsync(() -> profile.users = users.digest(), chores)
                .thenComposeAsync(known -> roll.greet(), thread)
                .thenApplyAsync(
                        all -> all && isMost() && roll.described().stream().noneMatch(this::differs), chores);
    }

    /** The others hear of it first, so that they neither count on this member nor look for what it still has. */
    @Override
    public void draining(boolean draining) {
        profile.draining = draining;
        thread.execute(() -> {
            var unused = roll.greet().thenRunAsync(() -> handover.set(profile.draining), thread);
        });
    }

    @Override
    public boolean isHandingOver() {
        return handover.isPending();
    }

    private boolean differs(Member member) {
        return !member.users().isEmpty()
                && !profile.users.isEmpty()
                && !member.users().equals(profile.users);
    }
}
