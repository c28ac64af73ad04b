package org.mcptt.server.config;

import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.mcptt.input.Location;
import org.mcptt.input.Words;
import org.mcptt.input.YamlNode;
import org.mcptt.server.config.users.UserFiles;
import org.mcptt.server.identity.profile.ForwardingRules;
import org.mcptt.server.identity.profile.Right;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.profile.UserDirectory;
import org.mcptt.sip.message.Uri;

/** Validates user entries from any file format, one at a time. It remembers their identities to detect duplicates. */
final class UserReader {
    private static final String[] KEYS = {
        "id",
        "name",
        "enabled",
        "public-identities",
        "role",
        "allow",
        "deny",
        "may-call",
        "may-be-called-by",
        "emergency-recipients",
        "may-transfer-to",
        "aliases",
        "designated-device",
        "password",
        "password-hash",
        "forwarding",
        "floor-priority",
        "max-simultaneous-authorizations"
    };
    private static final Pattern HASH = Pattern.compile("[0-9a-f]{32}");

    private final RolesReader roles;
    private final boolean tokens;
    private final int maxAuthorisations;
    private final Map<String, Location> ids = new HashMap<>();
    private final Map<String, Location> publicIdentities = new HashMap<>();
    private final Map<String, Location> userOfNumber = new HashMap<>();
    private final Map<String, Location> mentioned = new LinkedHashMap<>();
    private final Map<Set<Right>, Set<Right>> sharedRights = new HashMap<>();

    /** If {@code tokens} is true, users are authorised by access token and need no public user identity. */
    UserReader(RolesReader roles, boolean tokens, int maxAuthorisations) {
        this.roles = roles;
        this.tokens = tokens;
        this.maxAuthorisations = maxAuthorisations;
    }

    /** Returns the MCPTT IDs that have been read so far. */
    Map<String, Location> ids() {
        return ids;
    }

    /** Returns the users and aliases that the entries so far refer to, each with the location of its first mention. */
    Map<String, Location> mentioned() {
        return mentioned;
    }

    /** Returns empty if the user is disabled or has no valid ID. The rest of the entry is checked in any case. */
    Optional<User> read(UserFiles.Entry entry) {
        YamlNode node = entry.node().keys(KEYS);
        Optional<String> id = required(entry, "id", value -> Values.unique(value, ids));
        Set<Right> rights = rights(node);
        if (node.find("password").isPresent() && node.find("password-hash").isPresent()) {
            node.get("password-hash").report("give a password or its hash, not both");
        }
        User user = new User(
                id.orElse(""),
                node.optional("name", name -> name.isBlank() ? "" : Words.tidy(name.text()))
                        .orElse(""),
                identities(entry, id.isPresent()),
                rights,
                Values.restriction(node, "may-call", this::reference),
                Values.restriction(node, "may-be-called-by", this::reference),
                Values.restriction(node, "emergency-recipients", this::reference),
                Set.copyOf(Values.each(node, "may-transfer-to", this::reference)),
                forwarding(node, rights),
                node.optional("designated-device", device -> device.text().strip())
                        .orElse(null),
                node.optional("password", Values::secret).orElse(null),
                node.optional("password-hash", hashes -> Values.some(hashes, UserReader::hash))
                        .map(List::copyOf)
                        .orElse(List.of()),
                Values.integer(node, "floor-priority", 1, 255, User.DEFAULT_FLOOR_PRIORITY),
                Values.integer(node, "max-simultaneous-authorizations", 1, 1000, maxAuthorisations));
        boolean enabled = node.find("enabled").map(YamlNode::bool).orElse(true);
        return id.filter(any -> enabled).map(any -> user);
    }

    private List<String> identities(UserFiles.Entry entry, boolean hasId) {
        YamlNode node = entry.node();
        Function<YamlNode, String> unique = identity -> publicIdentity(identity, entry);
        if (tokens) {
            return List.copyOf(Values.each(node, "public-identities", unique));
        }
        if (entry.format() == UserFiles.Format.PROFILE
                && node.find("public-identities").isEmpty()) {
            return hasId ? List.copyOf(Values.each(node, "id", unique)) : List.of();
        }
        return List.copyOf(required(entry, "public-identities", all -> Values.some(all, unique))
                .orElse(List.of()));
    }

    private String publicIdentity(YamlNode node, UserFiles.Entry entry) {
        Values.unique(node, publicIdentities);
        Uri uri = Values.identityUri(node);
        uri.telephoneNumber().ifPresent(number -> {
            Location first = userOfNumber.putIfAbsent(number, entry.node().location());
            if (first != null && !first.equals(entry.node().location())) {
                node.remark("the number " + number + " also belongs to the user " + first.seenFrom(node.location())
                        + ", so each of them has only their own spelling of it");
            }
        });
        return UserDirectory.publicIdentity(uri);
    }

    /**
     * Reads a required key. For a spreadsheet, {@code Sheet} has already reported a missing column or cell, so it is
     * not reported again.
     */
    private static <T> Optional<T> required(UserFiles.Entry entry, String key, Function<YamlNode, T> reader) {
        return entry.format() == UserFiles.Format.SHEET
                ? entry.node().optional(key, reader)
                : entry.node().required(key, reader);
    }

    private Set<Right> rights(YamlNode node) {
        Set<Right> rights = EnumSet.noneOf(Right.class);
        rights.addAll(Values.each(node, "allow", RolesReader::right));
        Values.each(node, "role", roles::rightsOf).forEach(rights::addAll);
        Values.each(node, "deny", RolesReader::right).forEach(rights::remove);
        return sharedRights.computeIfAbsent(rights, Collections::unmodifiableSet);
    }

    private ForwardingRules forwarding(YamlNode user, Set<Right> rights) {
        if (user.find("forwarding").isEmpty()) {
            return ForwardingRules.NONE;
        }
        YamlNode node = user.section("forwarding", "always", "not-reachable", "no-answer", "no-answer-after");
        ForwardingRules rules = ForwardingRules.NONE.after(
                Values.duration(node, "no-answer-after", ForwardingRules.NONE.noAnswerAfter()));
        for (ForwardingRules.Condition condition : ForwardingRules.Condition.values()) {
            rules = rules.with(condition, node.optional(condition.toString(), this::reference));
        }
        if (!rules.targets().isEmpty() && !rights.contains(Right.CALL_FORWARDING)) {
            node.remark("forwarding has no effect without the right " + Right.CALL_FORWARDING);
        }
        return rules;
    }

    private String reference(YamlNode node) {
        String identity = Values.identity(node);
        mentioned.putIfAbsent(identity, node.location());
        return identity;
    }

    private static String hash(YamlNode node) {
        String hash = Values.secret(node).strip().toLowerCase(Locale.ROOT);
        if (!HASH.matcher(hash).matches()) {
            throw node.error("must be 32 hexadecimal digits, the MD5 of USERNAME:DOMAIN:PASSWORD");
        }
        return hash;
    }
}
