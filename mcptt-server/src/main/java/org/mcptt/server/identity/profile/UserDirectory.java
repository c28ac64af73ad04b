package org.mcptt.server.identity.profile;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Looks up users by MCPTT ID or public identity, and functional aliases by ID. Any thread may read it, even while a
 * reload replaces its content.
 */
public final class UserDirectory {
    private record Content(
            Map<String, User> byId, Map<String, User> byPublicIdentity, Map<String, FunctionalAlias> aliases) {}

    private volatile Content content;

    public UserDirectory(Collection<User> users, Collection<FunctionalAlias> owned) {
        Content made = new Content(new HashMap<>(), new HashMap<>(), new HashMap<>());
        owned.forEach(alias -> made.aliases.put(alias.id(), alias));
        for (User user : users) {
            made.byId.put(user.id(), user);
            user.publicIdentities().forEach(identity -> made.byPublicIdentity.put(identity, user));
        }
        content = made;
    }

    private UserDirectory(Content content) {
        this.content = content;
    }

    /** Replaces the content atomically, and returns the previous content. */
    public UserDirectory replaceWith(UserDirectory fresh) {
        UserDirectory old = new UserDirectory(content);
        content = fresh.content;
        return old;
    }

    public Optional<User> user(String id) {
        return Optional.ofNullable(content.byId.get(id));
    }

    public Optional<User> owner(String publicIdentity) {
        return Optional.ofNullable(content.byPublicIdentity.get(publicIdentity));
    }

    public Optional<FunctionalAlias> alias(String id) {
        return Optional.ofNullable(content.aliases.get(id));
    }

    public Collection<User> users() {
        return Collections.unmodifiableCollection(content.byId.values());
    }

    public Collection<FunctionalAlias> aliases() {
        return Collections.unmodifiableCollection(content.aliases.values());
    }

    public int size() {
        return content.byId.size();
    }

    /**
     * Returns a hash of all users and aliases, including passwords, by which members compare their users. It does not
     * depend on their order or on the format of the file.
     */
    public String digest() {
        Content now = content;
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            Stream.concat(new TreeMap<>(now.byId).values().stream(), new TreeMap<>(now.aliases).values().stream())
                    .forEach(one -> digest.update(canonicalText(one).getBytes(UTF_8)));
            return HexFormat.of().formatHex(digest.digest(), 0, 6);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Returns a canonical text for a value. Sets and maps are sorted, since their order differs between processes. */
    private static String canonicalText(@Nullable Object value) {
        if (value instanceof Record record) {
            return Stream.of(record.getClass().getRecordComponents())
                    .map(component -> {
                        try {
                            return canonicalText(component.getAccessor().invoke(record));
                        } catch (ReflectiveOperationException e) {
                            throw new IllegalStateException(e);
                        }
                    })
                    .collect(Collectors.joining("\n", "(", ")"));
        }
        Collection<?> unordered =
                value instanceof Map<?, ?> map ? map.entrySet() : value instanceof Set<?> set ? set : null;
        return unordered == null
                ? String.valueOf(value)
                : unordered.stream().map(String::valueOf).sorted().toList().toString();
    }
}
