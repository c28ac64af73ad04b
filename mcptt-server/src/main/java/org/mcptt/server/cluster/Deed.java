package org.mcptt.server.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.mcptt.server.codec.Codec;
import org.mcptt.server.member.Charge;
import org.mcptt.server.state.WireName;
import org.mcptt.sip.transport.Hop;

/**
 * A charge as it lies in the grid.
 *
 * @param kind the message that {@code state} is
 * @param group all of one group go to one member
 */
@SuppressWarnings("ArrayRecordComponent")
@WireName("Deed")
record Deed(String kind, Charge.Rank rank, List<String> needs, String group, Hop hop, byte[] state) {

    static final Codec<Deed> CODEC = Codec.of(Deed.class);

    /** A call needs its sessions beside it, and may use any two, so a member's sessions stay together. */
    static Deed of(String key, Charge of, String holder) {
        Charge.Description charge = of.describe();
        boolean bound = of.rank() == Charge.Rank.SESSION || !charge.needs().isEmpty();
        return new Deed(
                Codec.nameOf(charge.state().getClass()),
                of.rank(),
                charge.needs(),
                bound ? holder : key,
                charge.hop(),
                Codec.encodeAny(charge.state()));
    }

    /** Each heir draws a lot. A remainder of the group's hash would send all that one heir took to the same next one. */
    Optional<String> heirAmong(List<String> heirs) {
        return heirs.stream()
                .max(Comparator.comparing(heir -> UUID.nameUUIDFromBytes((heir + " " + group).getBytes(UTF_8))));
    }
}
