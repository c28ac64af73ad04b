package org.mcptt.server.user;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** All users, by MCPTT ID and by public identity, and all aliases. Any thread may read it while it is replaced. */
public final class Directory {
    private record Content(Map<String, User> byId, Map<String, User> byPublicIdentity, Map<String, Alias> aliases) {}

    private volatile Content content;

    public Directory(Collection<User> users, Collection<Alias> owned) {
        Content made = new Content(new HashMap<>(), new HashMap<>(), new HashMap<>());
        owned.forEach(alias -> made.aliases.put(alias.id(), alias));
        for (User user : users) {
            made.byId.put(user.id(), user);
            user.publicIdentities().forEach(identity -> made.byPublicIdentity.put(identity, user));
        }
        content = made;
    }

    private Directory(Content content) {
        this.content = content;
    }

    /** In one step. Gives what it held before. */
    public Directory replaceWith(Directory fresh) {
        Directory old = new Directory(content);
        content = fresh.content;
        return old;
    }

    public Optional<User> user(String id) {
        return Optional.ofNullable(content.byId.get(id));
    }

    public Optional<User> owner(String publicIdentity) {
        return Optional.ofNullable(content.byPublicIdentity.get(publicIdentity));
    }

    public Optional<Alias> alias(String id) {
        return Optional.ofNullable(content.aliases.get(id));
    }

    public Collection<User> users() {
        return Collections.unmodifiableCollection(content.byId.values());
    }

    public Collection<Alias> aliases() {
        return Collections.unmodifiableCollection(content.aliases.values());
    }

    public int size() {
        return content.byId.size();
    }
}
