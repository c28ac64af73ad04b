package org.mcptt.server.config;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.mcptt.input.Location;
import org.mcptt.input.Spelling;
import org.mcptt.input.Words;
import org.mcptt.input.YamlNode;
import org.mcptt.server.config.users.RightNames;
import org.mcptt.server.config.users.UserFiles;
import org.mcptt.server.identity.profile.Right;

/** Reads the roles from all users files. A role is a named set of rights. */
final class RolesReader {
    private record Role(String name, Set<Right> rights, Location location) {}

    private final Map<String, Role> byKey = new HashMap<>();
    private final boolean complete;

    RolesReader(UserFiles files) {
        complete = files.isComplete();
        files.roles()
                .forEach(all -> all.entries().forEach((name, node) -> {
                    Role first = byKey.putIfAbsent(
                            Words.key(name),
                            new Role(name, Set.copyOf(node.each(RolesReader::right)), node.location()));
                    if (first != null) {
                        node.report("the role '" + first.name() + "' is also given "
                                + first.location().seenFrom(node.location()));
                    }
                }));
    }

    static Right right(YamlNode node) {
        return RightNames.find(node.text())
                .orElseThrow(() -> node.error(Spelling.unknown("right", node.text(), RightNames.all())));
    }

    Set<Right> rightsOf(YamlNode name) {
        Role role = byKey.get(Words.key(name.text()));
        if (role == null && complete) {
            throw name.error(Spelling.unknown(
                            "role",
                            name.text(),
                            byKey.values().stream().map(Role::name).toList())
                    + (byKey.isEmpty() ? " under 'roles' in a YAML file that 'users' names" : ""));
        }
        return role == null ? Set.of() : role.rights();
    }
}
