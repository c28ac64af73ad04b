package org.mcptt.server;

import java.util.List;
import java.util.function.Function;
import org.mcptt.server.cluster.Node;
import org.mcptt.server.codec.Codec;
import org.mcptt.server.registry.Enrolment;
import org.mcptt.server.state.Table;
import org.mcptt.server.user.ForwardingRules;

/** All that the service keeps. */
record Tables(Table<Enrolment> enrolments, Table<List<String>> holders, Table<ForwardingRules> forwarding) {

    /** The same, shared with the other members. {@code stamps} gives where a table's times of change are kept. */
    Tables sharedBy(Node node, Function<String, Table<Long>> stamps) {
        return new Tables(
                node.share("enrolments", Codec.of(Enrolment.class), enrolments, stamps),
                node.share("holders", Codec.ofTexts(), holders, stamps),
                node.share("forwarding", Codec.of(ForwardingRules.class), forwarding, stamps));
    }
}
