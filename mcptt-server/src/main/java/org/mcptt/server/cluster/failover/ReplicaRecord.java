package org.mcptt.server.cluster.failover;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.mcptt.server.cluster.Recoverable;
import org.mcptt.server.cluster.wire.WireCodec;
import org.mcptt.server.support.WireName;
import org.mcptt.sip.transport.Hop;

/**
 * The replicated copy of a call, pre-established session or subscription. It is the value of a {@link GridEntry}, which
 * adds the owner and the epoch.
 *
 * @param kind the name of the message in {@code cluster.proto} that {@code state} is encoded as
 * @param rank the takeover priority
 * @param needs the keys of the pre-established sessions that a call runs over
 * @param group a key shared by the sessions that the same member must take over
 */
@SuppressWarnings("ArrayRecordComponent")
@WireName("Deed")
record ReplicaRecord(
        String kind, Recoverable.TakeoverPriority rank, List<String> needs, String group, Hop hop, byte[] state) {

    static final WireCodec<ReplicaRecord> CODEC = WireCodec.of(ReplicaRecord.class);

    /**
     * Takes a snapshot of a session. A call must be on the same member as its pre-established sessions, and may use any
     * two of them, so all of a member's pre-established sessions and the calls over them form one group.
     */
    static ReplicaRecord of(String key, Recoverable recoverable, String holder) {
        Recoverable.Snapshot snapshot = recoverable.snapshot();
        boolean grouped = recoverable.takeoverPriority() == Recoverable.TakeoverPriority.SESSION
                || !snapshot.needs().isEmpty();
        return new ReplicaRecord(
                WireCodec.nameOf(snapshot.state().getClass()),
                recoverable.takeoverPriority(),
                snapshot.needs(),
                grouped ? holder : key,
                snapshot.hop(),
                WireCodec.encodeAny(snapshot.state()));
    }

    /**
     * Chooses the member that takes this session over, by rendezvous hashing. With the group's hash modulo the number
     * of members, everything that one member had taken over would go to a single member at the next failure.
     */
    Optional<String> successorAmong(List<String> successors) {
        return successors.stream()
                .max(Comparator.comparing(
                        successor -> UUID.nameUUIDFromBytes((successor + " " + group).getBytes(UTF_8))));
    }
}
