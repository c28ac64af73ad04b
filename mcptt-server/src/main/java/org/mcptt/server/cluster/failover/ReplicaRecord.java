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
 * A charge as it lies in the grid.
 *
 * @param kind the message that {@code state} is
 * @param group all of one group go to one member
 */
@SuppressWarnings("ArrayRecordComponent")
@WireName("Deed")
record ReplicaRecord(
        String kind, Recoverable.TakeoverPriority rank, List<String> needs, String group, Hop hop, byte[] state) {

    static final WireCodec<ReplicaRecord> CODEC = WireCodec.of(ReplicaRecord.class);

    /** A call needs its sessions beside it, and may use any two, so a member's sessions stay together. */
    static ReplicaRecord of(String key, Recoverable of, String holder) {
        Recoverable.Snapshot charge = of.snapshot();
        boolean bound = of.takeoverPriority() == Recoverable.TakeoverPriority.SESSION
                || !charge.needs().isEmpty();
        return new ReplicaRecord(
                WireCodec.nameOf(charge.state().getClass()),
                of.takeoverPriority(),
                charge.needs(),
                bound ? holder : key,
                charge.hop(),
                WireCodec.encodeAny(charge.state()));
    }

    /** Each heir draws a lot. A remainder of the group's hash would send all that one heir took to the same next one. */
    Optional<String> heirAmong(List<String> heirs) {
        return heirs.stream()
                .max(Comparator.comparing(heir -> UUID.nameUUIDFromBytes((heir + " " + group).getBytes(UTF_8))));
    }
}
