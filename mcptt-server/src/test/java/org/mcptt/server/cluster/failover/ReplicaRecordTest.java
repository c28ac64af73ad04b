package org.mcptt.server.cluster.failover;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mcptt.server.cluster.Recoverable;

/** Tests how sessions are shared among the members that can take them over. */
class ReplicaRecordTest {

    private static final List<ReplicaRecord> CALLS = IntStream.range(0, 1200)
            .mapToObj(number -> new ReplicaRecord(
                    "", Recoverable.TakeoverPriority.EMERGENCY, List.of(), "call" + number, null, new byte[0]))
            .toList();

    private static List<ReplicaRecord> share(List<ReplicaRecord> replicas, String successor, String... successors) {
        return replicas.stream()
                .filter(replica -> replica.successorAmong(List.of(successors))
                        .orElseThrow()
                        .equals(successor))
                .toList();
    }

    @Test
    void survivorsShareEvenly() {
        assertThat(List.of("a", "b", "c"))
                .allSatisfy(successor ->
                        assertThat(share(CALLS, successor, "a", "b", "c")).hasSizeBetween(340, 460));
    }

    /** This happens in a rolling restart, in which a member comes back under a new ID. */
    @Test
    void whatOneMemberTookOverIsSharedOutAgainWhenItFails() {
        List<ReplicaRecord> takenOver = share(CALLS, "b", "b", "c");
        assertThat(List.of("c", "d"))
                .allSatisfy(successor ->
                        assertThat(share(takenOver, successor, "c", "d")).hasSizeGreaterThan(takenOver.size() / 4));
    }

    @Test
    void aMemberThatOnlySomeViewsIncludeMovesNoSessionBetweenTheOthers() {
        assertThat(share(CALLS, "a", "a", "b")).containsAll(share(CALLS, "a", "a", "b", "c"));
    }

    @Test
    void withoutCandidatesThereIsNoSuccessor() {
        assertThat(CALLS.get(0).successorAmong(List.of())).isEmpty();
    }
}
