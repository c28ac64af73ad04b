package org.mcptt.server.config;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.mcptt.input.Location;
import org.mcptt.input.Spelling;
import org.mcptt.input.YamlNode;
import org.mcptt.server.user.Alias;
import org.mcptt.server.user.Directory;
import org.mcptt.server.user.ForwardingRules;
import org.mcptt.server.user.Right;
import org.mcptt.server.user.User;

/** The users file. */
final class UsersReader {
    private final YamlNode root;
    private final boolean tokens;
    private final int maxAuthorisations;
    private final List<String> remarks;
    private final Map<String, Set<Right>> roles = new HashMap<>();
    private final Map<String, Location> ids = new HashMap<>();
    private final Map<String, Location> publicIdentities = new HashMap<>();

    /** With {@code tokens}, a user needs no public identity. */
    UsersReader(YamlNode root, boolean tokens, int maxAuthorisations, List<String> remarks) {
        this.root = root.keys("roles", "users", "aliases");
        this.tokens = tokens;
        this.maxAuthorisations = maxAuthorisations;
        this.remarks = remarks;
    }

    Directory read(boolean ownRegistrar) {
        root.find("roles")
                .ifPresent(all -> all.entries().forEach((name, rights) -> roles.put(name, rights(rights.items()))));
        List<User> users = root.get("users").items().stream().map(this::user).toList();
        List<Alias> aliases = Values.list(root, "aliases").stream()
                .map(new AliasesReader(ids, remarks)::read)
                .toList();
        List<User> locked = users.stream()
                .filter(user ->
                        user.password() == null && !user.publicIdentities().isEmpty())
                .toList();
        if (ownRegistrar && !locked.isEmpty()) {
            remarks.add(requireNonNull(ids.get(locked.get(0).id()))
                    .describe(locked.get(0).id() + (locked.size() > 1 ? " and " + (locked.size() - 1) + " more" : "")
                            + " cannot register: without sip.core a password is needed"));
        }
        return new Directory(users, aliases);
    }

    private User user(YamlNode node) {
        node.keys(
                "id",
                "name",
                "public-identities",
                "role",
                "allow",
                "may-call",
                "may-be-called-by",
                "emergency-recipients",
                "may-transfer-to",
                "designated-device",
                "password",
                "forwarding",
                "floor-priority",
                "max-simultaneous-authorizations");

        String id = Values.unique(node.get("id"), ids);
        List<String> identities = (tokens
                        ? Values.list(node, "public-identities")
                        : Values.nonEmpty(node.get("public-identities")))
                .stream()
                        .map(identity -> Values.unique(identity, publicIdentities))
                        .toList();
        Set<Right> rights = rights(Values.list(node, "allow"));
        for (YamlNode role : Values.list(node, "role")) {
            rights.addAll(Optional.ofNullable(roles.get(role.text()))
                    .orElseThrow(() -> role.error(Spelling.unknown("role", role.text(), roles.keySet()))));
        }
        return new User(
                id,
                node.find("name")
                        .flatMap(name -> name.items().stream().findFirst())
                        .map(YamlNode::text)
                        .orElse("")
                        .strip(),
                identities,
                Collections.unmodifiableSet(rights),
                Values.restriction(node, "may-call", remarks),
                Values.restriction(node, "may-be-called-by", remarks),
                Values.restriction(node, "emergency-recipients", remarks),
                Values.identities(Values.list(node, "may-transfer-to")),
                forwarding(node, rights),
                node.find("designated-device")
                        .map(device -> device.text().strip())
                        .orElse(null),
                node.find("password").map(Values::secret).orElse(null),
                Values.integer(node, "floor-priority", 1, 255, User.USUAL_FLOOR_PRIORITY),
                Values.integer(node, "max-simultaneous-authorizations", 1, 1000, maxAuthorisations));
    }

    private ForwardingRules forwarding(YamlNode user, Set<Right> rights) {
        YamlNode node = user.section("forwarding", "always", "not-reachable", "no-answer", "no-answer-after");
        ForwardingRules rules = ForwardingRules.NONE.after(
                Values.duration(node, "no-answer-after", ForwardingRules.NONE.noAnswerAfter()));
        for (ForwardingRules.Condition condition : ForwardingRules.Condition.values()) {
            rules = rules.with(condition, node.find(condition.toString()).map(Values::identity));
        }
        if (!rules.targets().isEmpty() && !rights.contains(Right.CALL_FORWARDING)) {
            remarks.add(
                    node.location().describe("forwarding has no effect without the right " + Right.CALL_FORWARDING));
        }
        return rules;
    }

    private static Set<Right> rights(List<YamlNode> names) {
        Set<Right> rights = EnumSet.noneOf(Right.class);
        names.forEach(name -> rights.add(name.choice("right", Right.class)));
        return rights;
    }
}
