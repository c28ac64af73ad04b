package org.mcptt.server.cluster;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import org.mcptt.server.member.Charge;
import org.mcptt.server.member.Question;
import org.mcptt.server.state.WireName;
import org.mcptt.sip.transport.Hop;

/** Finds, among the entries that lie on this member, the charges that nobody has. For all threads. */
final class Orphanage {

    /** Calls and sessions are bounded by the ports, and all are listed, since a call may need any session. */
    private static final int MOST_SUBSCRIPTIONS = 20_000;

    /** Which charges fall to the asker, who sees these members? */
    @WireName("OrphanageSearch")
    record Search(String asker, List<String> present) implements Question<Found> {

        @Override
        public Class<Found> answeredBy() {
            return Found.class;
        }
    }

    /** With {@code all} counting those that fall to others too. */
    @WireName("OrphanageFound")
    record Found(boolean inMinority, int all, List<Orphan> orphans) {}

    /** With an empty {@code holder} if it was handed over. */
    @WireName("OrphanageOrphan")
    record Orphan(String key, String holder, long epoch, Charge.Rank rank, List<String> needs, Hop hop) {}

    /** Which entries have the asker's name on them? */
    @WireName("OrphanageAudit")
    record Audit(String holder) implements Question<Claims> {

        @Override
        public Class<Claims> answeredBy() {
            return Claims.class;
        }
    }

    @WireName("OrphanageClaims")
    record Claims(List<Claim> claims) {}

    private final Grid grid;
    private final Executor chores;
    private final Roll roll;

    /** The searches go through all entries, and so run on {@code chores}. */
    Orphanage(Grid grid, Roll roll, Executor chores) {
        this.chores = chores;
        this.grid = grid;
        this.roll = roll;
    }

    void serve(Questions questions) {
        questions.answer(Search.class, search -> CompletableFuture.supplyAsync(() -> find(search), chores));
        questions.answer(Audit.class, audit -> CompletableFuture.supplyAsync(() -> list(audit), chores));
    }

    private Found find(Search search) {
        Set<String> present = new HashSet<>(search.present());
        present.addAll(grid.members());
        List<String> heirs = roll.heirs();
        List<Orphan> found = new ArrayList<>();
        AtomicInteger all = new AtomicInteger();
        grid.map(Grid.Kind.CHARGES).forEach((key, entry) -> {
            if (!present.contains(entry.holder())) {
                all.incrementAndGet();
                Deed deed = Deed.CODEC.decode(entry.value());
                if (deed.heirAmong(heirs).filter(search.asker()::equals).isPresent()) {
                    found.add(new Orphan(key, entry.holder(), entry.stamp(), deed.rank(), deed.needs(), deed.hop()));
                }
            }
        });
        return new Found(
                roll.standing() == Roll.Standing.MINORITY,
                all.get(),
                found.stream()
                        .sorted(Comparator.comparing(Orphan::rank))
                        .limit(MOST_SUBSCRIPTIONS
                                + found.stream()
                                        .filter(orphan -> orphan.rank() != Charge.Rank.SUBSCRIPTION)
                                        .count())
                        .toList());
    }

    private Claims list(Audit audit) {
        List<Claim> named = new ArrayList<>();
        grid.map(Grid.Kind.CHARGES).forEach((key, entry) -> {
            if (entry.holder().equals(audit.holder())) {
                named.add(new Claim(key, entry.stamp()));
            }
        });
        return new Claims(named);
    }
}
