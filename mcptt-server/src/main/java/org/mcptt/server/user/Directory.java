package org.mcptt.server.user;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** All users, by MCPTT ID and by public identity. */
public final class Directory {
    private final Map<String, User> byId = new HashMap<>();
    private final Map<String, User> byPublicIdentity = new HashMap<>();

    public Directory(Collection<User> users) {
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

    public int size() {
        return byId.size();
    }
}
