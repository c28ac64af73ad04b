package org.mcptt.server.config;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.mcptt.input.Location;
import org.mcptt.input.YamlNode;
import org.mcptt.server.user.Alias;

/** The aliases of the users file. */
final class AliasesReader {
    private final Map<String, Location> ids;
    private final Set<String> users;
    private final List<String> remarks;

    /** {@code ids} has the users' IDs, which no alias may repeat. */
    AliasesReader(Map<String, Location> ids, List<String> remarks) {
        this.ids = new HashMap<>(ids);
        this.users = ids.keySet();
        this.remarks = remarks;
    }

    Alias read(YamlNode node) {
        node.keys("id", "users", "max-holders", "allow-takeover", "selection", "may-call", "may-be-called-by");
        String id = Values.unique(node.get("id"), ids);
        for (YamlNode user : Values.list(node, "users")) {
            if (!users.contains(Values.identity(user))) {
                remarks.add(user.location()
                        .describe(Values.identity(user) + " is not a user of this system, and cannot activate " + id));
            }
        }
        return new Alias(
                id,
                Values.identities(node.get("users").items()),
                Values.integer(node, "max-holders", 1, 100_000, 1),
                node.find("allow-takeover").map(YamlNode::bool).orElse(true),
                node.find("selection")
                        .map(value -> value.choice("selection", Alias.Selection.class))
                        .orElse(Alias.Selection.LONGEST_HELD),
                Values.restriction(node, "may-call", remarks),
                Values.restriction(node, "may-be-called-by", remarks));
    }
}
