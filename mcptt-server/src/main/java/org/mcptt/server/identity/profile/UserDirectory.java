package org.mcptt.server.identity.profile;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.Uri;

/**
 * Looks up users by MCPTT ID or public identity, and functional aliases by ID. Any thread may read it, even while a
 * reload replaces its content.
 */
public final class UserDirectory {
    private static final String USER_PHONE = ";user=phone";

    /**
     * @param numbers the {@code tel:} URI of each identity that is listed with {@code user=phone}
     * @param byNumber the reverse of {@code numbers}
     */
    private record Content(
            Map<String, User> byId,
            Map<String, User> byPublicIdentity,
            Map<String, String> numbers,
            Map<String, List<String>> byNumber,
            Map<String, FunctionalAlias> aliases) {}

    private volatile Content content;

    public UserDirectory(Collection<User> users, Collection<FunctionalAlias> owned) {
        Content made = new Content(new HashMap<>(), new HashMap<>(), new HashMap<>(), new HashMap<>(), new HashMap<>());
        owned.forEach(alias -> made.aliases.put(alias.id(), alias));
        for (User user : users) {
            made.byId.put(user.id(), user);
            for (String listed : user.publicIdentities()) {
                String identity = addressOfRecord(listed);
                made.byPublicIdentity.put(identity, user);
                if (listed.endsWith(USER_PHONE)) {
                    String number = Uri.parse(listed).telephoneNumber().orElseThrow();
                    made.numbers.put(identity, number);
                    made.byNumber
                            .computeIfAbsent(number, first -> new ArrayList<>(1))
                            .add(identity);
                }
            }
        }
        content = made;
    }

    /** Returns the address of record of a URI, with {@code user=phone} if that makes it a telephone number. */
    public static String publicIdentity(Uri uri) {
        return uri.addressOfRecord() + (uri.isSip() && uri.telephoneNumber().isPresent() ? USER_PHONE : "");
    }

    private static String addressOfRecord(String listed) {
        return listed.endsWith(USER_PHONE) ? listed.substring(0, listed.length() - USER_PHONE.length()) : listed;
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

    /**
     * Returns every address of record that is the same public identity as this URI, starting with its own. A telephone
     * number has several: its {@code tel:} URI, and SIP URIs with {@code user=phone} (RFC 3261 19.1.6). If two users
     * each list one of them, neither gets the other's.
     */
    public List<String> namesOf(Uri uri) {
        Content now = content;
        String own = uri.addressOfRecord();
        String number = uri.telephoneNumber().orElse(now.numbers.get(own));
        if (number == null) {
            return List.of(own);
        }
        List<String> names = Stream.concat(
                        Stream.of(own, number), now.byNumber.getOrDefault(number, List.of()).stream())
                .distinct()
                .toList();
        Optional<User> user = firstListed(names).flatMap(this::owner);
        return names.stream()
                .filter(name -> owner(name).isEmpty() || owner(name).equals(user))
                .toList();
    }

    /** Returns the first of these identities that a user has. */
    public Optional<String> firstListed(List<String> publicIdentities) {
        return publicIdentities.stream()
                .filter(content.byPublicIdentity::containsKey)
                .findFirst();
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
            // Members of earlier releases do not keep user=phone, and must compute the same digest.
            Stream<User> users = new TreeMap<>(now.byId)
                    .values().stream()
                            .map(user -> user.withPublicIdentities(user.publicIdentities().stream()
                                    .map(UserDirectory::addressOfRecord)
                                    .toList()));
            Stream.concat(users, new TreeMap<>(now.aliases).values().stream())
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
