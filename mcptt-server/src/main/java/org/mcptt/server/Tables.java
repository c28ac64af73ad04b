package org.mcptt.server;

import java.util.List;
import java.util.function.Function;
import org.mcptt.server.cluster.failover.ClusterNode;
import org.mcptt.server.cluster.wire.WireCodec;
import org.mcptt.server.identity.profile.ForwardingRules;
import org.mcptt.server.identity.registry.RegistrationRecord;
import org.mcptt.server.support.Table;

/** All that the service keeps. */
record Tables(Table<RegistrationRecord> registrations, Table<List<String>> holders, Table<ForwardingRules> forwarding) {

    /** The same, shared with the other members. {@code stamps} gives where a table's times of change are kept. */
    Tables sharedBy(ClusterNode node, Function<String, Table<Long>> stamps) {
        return new Tables(
                node.share("enrolments", WireCodec.of(RegistrationRecord.class), registrations, stamps),
                node.share("holders", WireCodec.ofTexts(), holders, stamps),
                node.share("forwarding", WireCodec.of(ForwardingRules.class), forwarding, stamps));
    }
}
