package org.mcptt.server;

import java.util.List;
import java.util.function.Function;
import org.mcptt.server.cluster.failover.ClusterNode;
import org.mcptt.server.cluster.wire.WireCodec;
import org.mcptt.server.identity.profile.ForwardingRules;
import org.mcptt.server.identity.registry.RegistrationRecord;
import org.mcptt.server.support.Table;

/**
 * The tables that hold the server's persistent state.
 *
 * @param registrations the registrations and bindings of each public identity
 * @param holders the users who have activated each functional alias
 * @param forwarding each user's call forwarding rules
 */
record Tables(Table<RegistrationRecord> registrations, Table<List<String>> holders, Table<ForwardingRules> forwarding) {

    /**
     * Returns these tables, replicated to the other members of the cluster. Given a table's name, {@code timestamps}
     * returns the table that stores when each of its entries last changed.
     */
    Tables sharedBy(ClusterNode node, Function<String, Table<Long>> timestamps) {
        return new Tables(
                node.share("enrolments", WireCodec.of(RegistrationRecord.class), registrations, timestamps),
                node.share("holders", WireCodec.ofTexts(), holders, timestamps),
                node.share("forwarding", WireCodec.of(ForwardingRules.class), forwarding, timestamps));
    }
}
