package org.mcptt.server.user;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** All users, by MCPTT ID and by public identity, and all aliases. */
public final class Directory {
    private final Map<String, User> byId = new HashMap<>();
    private final Map<String, User> byPublicIdentity = new HashMap<>();

    private final Map<String, Alias> aliases = new HashMap<>();

    public Directory(Collection<User> users, Collection<Alias> owned) {
        owned.forEach(alias -> aliases.put(alias.id(), alias));
        for (User user : users) {
            byId.put(user.id(), user);
            user.publicIdentities().forEach(identity -> byPublicIdentity.put(identity, user));
        }
    }

    public Optional<User> user(String id) {
        return Optional.ofNullable(byId.get(id));
    }

    public Optional<User> owner(String publicIdentity) {
        return Optional.ofNullable(byPublicIdentity.get(publicIdentity));
    }

    public Optional<Alias> alias(String id) {
        return Optional.ofNullable(aliases.get(id));
    }

    public int size() {
        return byId.size();
    }
}
