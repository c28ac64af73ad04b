package org.mcptt.server.config;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.input.Location;
import org.mcptt.input.YamlNode;
import org.mcptt.server.identity.profile.FunctionalAlias;
import org.mcptt.server.identity.trust.Partner;

/** Reads the functional aliases: those defined under {@code aliases}, and those that only a user's entry lists. */
final class AliasesReader {
    /** An alias as one user's entry lists it. {@code user} is empty if that user is disabled. */
    private record Listing(YamlNode node, Optional<String> user) {}

    private final Map<String, Location> users;
    private final List<Partner> partners;
    private final Map<String, List<Listing>> listings = new LinkedHashMap<>();

    /**
     * The caller must fill {@code users} with all MCPTT IDs before it calls {@link #read}, because an alias may not
     * have the ID of a user.
     */
    AliasesReader(Map<String, Location> users, List<Partner> partners) {
        this.users = users;
        this.partners = partners;
    }

    void addListing(YamlNode node, Optional<String> user) {
        node.attempt(any -> Values.identity(
                        idOf(node.isMapping() ? node.keys("id", "may-call", "may-be-called-by") : node)))
                .ifPresent(id ->
                        listings.computeIfAbsent(id, first -> new ArrayList<>()).add(new Listing(node, user)));
    }

    List<FunctionalAlias> read(List<YamlNode> definitions) {
        Map<String, Location> ids = new HashMap<>(users);
        List<FunctionalAlias> aliases = new ArrayList<>();
        definitions.forEach(node -> aliases.add(defined(node, ids)));
        listings.forEach((id, all) -> {
            // A user profile also lists aliases that a partner system owns. We skip those: the partner decides who may
            // activate them.
            if (partners.stream()
                    .flatMap(partner -> partner.aliasDomains().stream())
                    .noneMatch(domain -> id.endsWith("@" + domain))) {
                all.get(0).node().attempt(node -> Values.unique(idOf(node), ids));
                List<YamlNode> entries = all.stream().map(Listing::node).toList();
                aliases.add(new FunctionalAlias(
                        id,
                        Set.copyOf(holders(all)),
                        1,
                        true,
                        FunctionalAlias.Selection.LONGEST_HELD,
                        commonRestriction(entries, "may-call"),
                        commonRestriction(entries, "may-be-called-by")));
            }
        });
        return aliases;
    }

    private FunctionalAlias defined(YamlNode node, Map<String, Location> ids) {
        node.keys("id", "users", "max-holders", "allow-takeover", "selection", "may-call", "may-be-called-by");
        String id = node.required("id", value -> Values.unique(value, ids)).orElse("");
        List<Listing> listed = requireNonNullElse(listings.remove(id), List.of());
        List<String> holders = new ArrayList<>(holders(listed));
        holders.addAll(Values.each(node, "users", user -> holder(user, id)));
        if (listed.isEmpty() && node.find("users").isEmpty()) {
            node.remark("nobody may activate " + id + ": it has no 'users', and no user lists it");
        }
        List<YamlNode> entries = Stream.concat(Stream.of(node), listed.stream().map(Listing::node))
                .toList();
        return new FunctionalAlias(
                id,
                Set.copyOf(holders),
                Values.integer(node, "max-holders", 1, 100_000, 1),
                node.find("allow-takeover").map(YamlNode::bool).orElse(true),
                node.find("selection")
                        .map(value -> value.choice("selection", FunctionalAlias.Selection.class))
                        .orElse(FunctionalAlias.Selection.LONGEST_HELD),
                commonRestriction(entries, "may-call"),
                commonRestriction(entries, "may-be-called-by"));
    }

    private String holder(YamlNode node, String alias) {
        String user = Values.identity(node);
        if (!users.containsKey(user)) {
            node.remark(user + " is not a user of this system, and cannot activate " + alias);
        }
        return user;
    }

    private static List<String> holders(List<Listing> listings) {
        return listings.stream().flatMap(listing -> listing.user().stream()).toList();
    }

    /**
     * Returns an alias's restriction list, and reports an error if two entries give different lists. A user profile (TS
     * 24.484) has this list for each user of an alias, but we keep one list for the alias.
     */
    private static Set<String> commonRestriction(List<YamlNode> nodes, String key) {
        List<YamlNode> withList = nodes.stream()
                .filter(node -> node.isMapping() && node.find(key).isPresent())
                .toList();
        if (withList.isEmpty()) {
            return Set.of();
        }
        Set<String> first = Values.restriction(withList.get(0), key, Values::identity);
        withList.stream()
                .filter(node -> !Values.restriction(node, key, Values::identity).equals(first))
                .map(node -> node.get(key))
                .forEach(list -> list.report("an alias has one such list for all its users, and another is given "
                        + withList.get(0).get(key).location().seenFrom(list.location())));
        return first;
    }

    private static YamlNode idOf(YamlNode claim) {
        return claim.isMapping() ? claim.get("id") : claim;
    }
}
