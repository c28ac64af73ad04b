package org.mcptt.server.config.users;

import java.nio.file.Path;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.input.Findings;
import org.mcptt.input.Spelling;
import org.mcptt.input.XmlNode;
import org.mcptt.input.YamlNode;
import org.mcptt.server.identity.profile.Right;

/**
 * Reads one {@link UserProfile} from XML. It accepts an element at any position in the document, because systems differ
 * on where they put extensions.
 */
final class ProfileReader {
    private static final String ROOT = "mcptt-user-profile";
    private static final Set<String> NAMESPACES =
            Set.of("urn:3gpp:mcptt:user-profile:1.0", "urn:ietf:params:xml:ns:common-policy", "");

    /** These elements are accepted in any namespace, because the standard has no element for a public user identity. */
    private static final Set<String> PUBLIC_IDENTITY = Set.of("public-identity", "sip-uri");

    private static final Map<String, Right> RIGHTS =
            Stream.of(Right.values()).collect(Collectors.toUnmodifiableMap(right -> "allow-" + right, right -> right));

    /**
     * The elements that we read. A misspelling of one is an error, because ignoring it would change the user's rights.
     */
    private static final Set<String> KNOWN_ELEMENTS = Stream.concat(
                    RIGHTS.keySet().stream(),
                    Stream.of(
                            "MCPTTUserID",
                            "Status",
                            "Pre-selected-indication",
                            "PrivateCallList",
                            "PrivateCallURI",
                            "IncomingPrivateCallList",
                            "uri-entry",
                            "MCPTTPrivateRecipient",
                            "AllowedMCPTTIdsForCallTransfer",
                            "AllowedFunctionalAliasesForCallTransfer",
                            "FunctionalAliasList",
                            "ListOfAllowedFAsToCall",
                            "ListOfAllowedFAsToBeCalledFrom",
                            "call-forwarding-on",
                            "call-forwarding-condition",
                            "call-forwarding-target",
                            "call-forwarding-no-answer-timeout",
                            "user-max-simultaneous-authorizations"))
            .collect(Collectors.toUnmodifiableSet());

    private enum Condition {
        IMMEDIATE,
        NO_ANSWER
    }

    private final XmlNode root;
    private final Findings findings;
    private final Map<String, List<XmlNode>> byName = new HashMap<>();
    private final List<YamlNode> identities = new ArrayList<>();
    private final List<YamlNode> rights = new ArrayList<>();
    private final Map<String, YamlNode> user = new HashMap<>();

    private ProfileReader(XmlNode root, Findings findings) {
        this.root = root;
        this.findings = findings;
    }

    /**
     * Reads a profile. {@code suggestions} caches, across files, the known element that each unknown name is a
     * misspelling of.
     */
    static UserProfile read(Path file, Map<String, Optional<String>> suggestions, Findings findings) {
        XmlNode root = XmlNode.read(file, findings);
        if (!root.name().equals(ROOT)) {
            throw root.location()
                    .error("not a user profile: the root element is '" + root.name() + "', not '" + ROOT + "'");
        }
        ProfileReader reader = new ProfileReader(root, findings);
        root.visit(element -> reader.visit(element, suggestions));
        return reader.profile();
    }

    private void visit(XmlNode element, Map<String, Optional<String>> suggestions) {
        String name = element.name();
        if (PUBLIC_IDENTITY.contains(name)) {
            identities.add(value(element));
        } else if (!NAMESPACES.contains(element.namespace())
                && !element.namespace().equals(root.namespace())) {
            return;
        } else if (RIGHTS.containsKey(name)) {
            if (value(element).bool()) {
                rights.add(YamlNode.value(findings, element.location(), name, name));
            }
        } else if (KNOWN_ELEMENTS.contains(name)) {
            byName.computeIfAbsent(name, first -> new ArrayList<>()).add(element);
        } else if (name.equals("conditions") && !element.children().isEmpty()) {
            findings.remark(element.location(), "a rule's conditions are not evaluated: its rights always hold");
        } else {
            suggestions
                    .computeIfAbsent(name, unknown -> Spelling.near(unknown, KNOWN_ELEMENTS, 2))
                    .ifPresent(known ->
                            findings.add(element.location().error(Spelling.unknown("element", name, List.of(known)))));
        }
    }

    private UserProfile profile() {
        Optional<XmlNode> id = first("MCPTTUserID");
        user.put(
                "id",
                id.map(this::uri)
                        .orElseGet(() -> YamlNode.value(
                                findings,
                                root.location(),
                                "XUI-URI",
                                root.attributes().get("XUI-URI"))));
        id.flatMap(entry -> entry.child("display-name")).ifPresent(name -> user.put("name", value(name)));
        put(user, "public-identities", identities);
        put(user, "allow", rights);
        put(user, "may-call", uris(all("PrivateCallList"), "PrivateCallURI"));
        put(user, "may-be-called-by", uris(all("IncomingPrivateCallList"), "PrivateCallURI"));
        put(
                user,
                "may-transfer-to",
                uris(
                        Stream.concat(
                                all("AllowedMCPTTIdsForCallTransfer"), all("AllowedFunctionalAliasesForCallTransfer")),
                        "entry"));
        // If any entry is LocallyDetermined, the user may make an emergency call to anyone.
        if (entries(all("MCPTTPrivateRecipient"), "entry")
                .noneMatch(
                        entry -> "LocallyDetermined".equals(entry.attributes().get("entry-info")))) {
            put(user, "emergency-recipients", uris(all("MCPTTPrivateRecipient"), "entry"));
        }
        put(
                user,
                "aliases",
                entries(all("FunctionalAliasList"), "entry").map(this::alias).toList());
        first("user-max-simultaneous-authorizations")
                .ifPresent(max -> user.put("max-simultaneous-authorizations", value(max)));
        first("call-forwarding-on")
                .filter(on -> value(on).bool())
                .flatMap(on -> findings.attempt(() -> forwarding(on)))
                .ifPresent(rules -> user.put("forwarding", rules));
        root.child("Status").ifPresent(status -> user.put("enabled", value(status)));
        boolean enabled =
                root.child("Status").map(status -> value(status).bool()).orElse(true);
        return new UserProfile(
                YamlNode.mapping(findings, root.location(), "", Map.copyOf(user)),
                !enabled
                        ? UserProfile.DISABLED
                        : first("Pre-selected-indication").isPresent()
                                ? UserProfile.PRE_SELECTED
                                : UserProfile.ENABLED);
    }

    private YamlNode alias(XmlNode entry) {
        Map<String, YamlNode> alias = new HashMap<>(Map.of("id", uri(entry)));
        put(alias, "may-call", uris(entry.all("ListOfAllowedFAsToCall").stream(), "entry"));
        put(alias, "may-be-called-by", uris(entry.all("ListOfAllowedFAsToBeCalledFrom").stream(), "entry"));
        return YamlNode.mapping(findings, entry.location(), "FunctionalAliasList", Map.copyOf(alias));
    }

    private YamlNode forwarding(XmlNode on) {
        YamlNode target = value(required(on, "call-forwarding-target"));
        // In the standard, no-answer forwarding also applies to a user who is not registered (TS 24.379 11.1.1.3.2).
        Map<String, YamlNode> rules = new HashMap<>(
                value(required(on, "call-forwarding-condition")).choice("condition", Condition.class)
                                == Condition.IMMEDIATE
                        ? Map.of("always", target)
                        : Map.of("no-answer", target, "not-reachable", target));
        first("call-forwarding-no-answer-timeout").ifPresent(wait -> rules.put("no-answer-after", duration(wait)));
        return YamlNode.mapping(findings, on.location(), "forwarding", rules);
    }

    private XmlNode required(XmlNode on, String name) {
        return first(name)
                .orElseThrow(() -> on.location().error("call-forwarding-on is true, but " + name + " is missing"));
    }

    private YamlNode duration(XmlNode element) {
        try {
            long millis = Duration.parse(element.text().replaceFirst("^P(0+Y)?(0+M)?", "P"))
                    .toMillis();
            return YamlNode.value(findings, element.location(), element.name(), millis / 1000.0 + "s");
        } catch (DateTimeParseException | ArithmeticException e) {
            throw value(element).error("'" + element.text() + "' is not a duration such as PT20S");
        }
    }

    /**
     * Returns the entries of these lists. A URI outside an entry is an error, because the list would be read as empty,
     * and an empty list allows anyone.
     */
    private Stream<XmlNode> entries(Stream<XmlNode> lists, String item) {
        return lists.flatMap(list -> {
            if (!list.text().isEmpty() || list.child("uri-entry").isPresent()) {
                findings.add(list.location().error(list.name() + ": put each URI in <" + item + "><uri-entry>"));
            }
            return list.children().stream()
                    .filter(child ->
                            child.name().equals("entry") || child.name().equals("PrivateCallURI"));
        });
    }

    private List<YamlNode> uris(Stream<XmlNode> lists, String item) {
        return entries(lists, item).map(this::uri).toList();
    }

    private YamlNode uri(XmlNode entry) {
        XmlNode holder = entry.child("uri-entry").orElse(entry);
        return YamlNode.value(
                findings, holder.location(), entry.name(), holder.text().isEmpty() ? null : holder.text());
    }

    private void put(Map<String, YamlNode> into, String key, List<YamlNode> items) {
        if (!items.isEmpty()) {
            into.put(key, YamlNode.list(findings, items.get(0).location(), key, items));
        }
    }

    private Stream<XmlNode> all(String name) {
        return byName.getOrDefault(name, List.of()).stream();
    }

    private Optional<XmlNode> first(String name) {
        return all(name).findFirst();
    }

    private YamlNode value(XmlNode element) {
        return YamlNode.value(findings, element.location(), element.name(), element.text());
    }
}
