package org.mcptt.server.config.users;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.mcptt.input.Findings;
import org.mcptt.input.Location;
import org.mcptt.input.Spelling;
import org.mcptt.input.YamlNode;

/**
 * Loads the files and folders that the key {@code users} names. Whatever their format, it presents their roles, users
 * and aliases in the keys of the YAML format.
 */
public final class UserFiles {
    /** The format that a user's entry came from, which decides the keys that it may leave out. */
    public enum Format {
        YAML,
        SHEET,
        PROFILE
    }

    /** A user's entry, which has not been validated yet. */
    public record Entry(YamlNode node, Format format) {}

    private final Findings findings;
    private final Function<YamlNode, String> identity;
    private final List<YamlNode> roles = new ArrayList<>();
    private final List<YamlNode> aliases = new ArrayList<>();
    private final List<Entry> entries = new ArrayList<>();
    private final Map<String, UserProfile> profiles = new LinkedHashMap<>();
    private final Map<String, List<UserProfile>> tiedProfiles = new LinkedHashMap<>();
    private final Map<String, Optional<String>> misspellings = new HashMap<>();
    private boolean complete = true;
    private boolean hasUsersKey;

    /**
     * Loads the files.
     * @param tokens whether users are authorised by access token, and so need no public user identity
     * @param identity reads an MCPTT ID and returns its canonical form
     */
    public UserFiles(List<YamlNode> names, boolean tokens, Function<YamlNode, String> identity, Findings findings) {
        this.findings = findings;
        this.identity = identity;
        List<Path> files = names.stream()
                .flatMap(name -> attempt(() -> files(name)).orElse(List.of()).stream())
                .toList();
        boolean withProfiles = files.stream().anyMatch(UserFiles::isProfile);
        files.forEach(file -> attempt(() -> read(file, tokens, withProfiles)));
        tiedProfiles.forEach((id, tied) -> tied.forEach(other -> {
            YamlNode chosen = requireNonNull(profiles.get(id)).user();
            if (requireNonNull(profiles.get(id)).rank() == other.rank()) {
                other.user()
                        .report(id + " also has a profile "
                                + chosen.location().seenFrom(other.user().location())
                                + "; mark one of them with <Pre-selected-indication/>");
            }
        }));
        // A missing key is an error, so that reloading a truncated file does not sign everybody off.
        if (complete && !hasUsersKey && files.stream().noneMatch(file -> isSheet(file) || isProfile(file))) {
            findings.add(new Location(files.get(0).toString(), 1).error("the key 'users' is missing"));
        }
    }

    /** Returns each file's mapping from role names to rights. */
    public List<YamlNode> roles() {
        return roles;
    }

    public List<YamlNode> aliases() {
        return aliases;
    }

    /** Returns false if a file could not be read. Roles and users that other files refer to may then be missing. */
    public boolean isComplete() {
        return complete;
    }

    /**
     * Returns one entry for each user. A user with an XML profile may also have one YAML or spreadsheet entry, for what
     * a profile cannot express, and the two are merged here.
     */
    public List<Entry> users() {
        Map<String, UserProfile> unmerged = new LinkedHashMap<>(profiles);
        List<Entry> users = new ArrayList<>();
        for (Entry entry : entries) {
            Optional<UserProfile> profile = unmerged.isEmpty()
                    ? Optional.empty()
                    : entry.node().optional("id", identity).map(unmerged::remove);
            users.add(profile.map(found -> merged(found, entry.node())).orElse(entry));
        }
        unmerged.values().forEach(profile -> users.add(new Entry(profile.user(), Format.PROFILE)));
        return users;
    }

    private Entry merged(UserProfile profile, YamlNode more) {
        Map<String, YamlNode> keys = new HashMap<>(profile.user().entries());
        more.entries()
                .forEach((key, value) -> keys.merge(key, value, (own, added) -> switch (key) {
                    case "allow", "aliases" ->
                        YamlNode.list(
                                findings,
                                added.location(),
                                key,
                                Stream.concat(own.items().stream(), added.items().stream())
                                        .toList());
                    case "enabled" -> profile.rank() == UserProfile.DISABLED ? own : added;
                    default -> added;
                }));
        return new Entry(YamlNode.mapping(findings, more.location(), "", keys), Format.PROFILE);
    }

    private <T> Optional<T> attempt(Supplier<T> step) {
        Optional<T> result = findings.attempt(step);
        complete &= result.isPresent();
        return result;
    }

    private Path read(Path file, boolean tokens, boolean withProfiles) {
        if (isProfile(file)) {
            UserProfile profile = ProfileReader.read(file, misspellings, findings);
            profile.user()
                    .required("id", identity)
                    .ifPresentOrElse(
                            id -> choose(id, profile), () -> entries.add(new Entry(profile.user(), Format.PROFILE)));
        } else if (isSheet(file)) {
            // If there are XML profiles, only a row for a user without one needs a public user identity, as in YAML.
            Sheet.read(file, !tokens && !withProfiles, findings)
                    .forEach(user -> entries.add(new Entry(user, withProfiles ? Format.YAML : Format.SHEET)));
        } else {
            YamlNode root = YamlNode.read(file, findings).keys("roles", "users", "aliases");
            if (root.isBlank()) {
                throw root.error("the file is empty");
            }
            root.find("roles").ifPresent(roles::add);
            root.find("aliases").ifPresent(all -> aliases.addAll(all.items()));
            root.find("users").ifPresent(all -> all.items().forEach(user -> entries.add(new Entry(user, Format.YAML))));
            hasUsersKey |= root.find("users").isPresent()
                    || Spelling.near("users", root.entries().keySet(), 2).isPresent();
        }
        return file;
    }

    private void choose(String id, UserProfile profile) {
        UserProfile earlier = profiles.get(id);
        if (earlier == null || earlier.rank() < profile.rank()) {
            profiles.put(id, profile);
        } else if (earlier.rank() == profile.rank() && profile.rank() != UserProfile.DISABLED) {
            tiedProfiles.computeIfAbsent(id, first -> new ArrayList<>()).add(profile);
        }
    }

    private static List<Path> files(YamlNode name) {
        Path path = name.file();
        if (!Files.exists(path)) {
            throw name.error(path + " does not exist");
        }
        if (!Files.isDirectory(path)) {
            return List.of(path);
        }
        try (Stream<Path> all = Files.find(
                path,
                Integer.MAX_VALUE,
                (file, attributes) -> !attributes.isDirectory(),
                FileVisitOption.FOLLOW_LINKS)) {
            List<Path> found = all.filter(file -> isProfile(file) && !isHidden(path.relativize(file)))
                    .sorted()
                    .toList();
            if (found.isEmpty()) {
                throw name.error("the folder " + path + " holds no .xml file");
            }
            return found;
        } catch (IOException | UncheckedIOException e) {
            throw name.error("cannot read the folder " + path + ": " + e.getMessage());
        }
    }

    /**
     * Hidden files are skipped: for example macOS's "._" files, and the folders where Kubernetes keeps the targets of
     * its symbolic links.
     */
    private static boolean isHidden(Path relative) {
        return StreamSupport.stream(relative.spliterator(), false)
                .anyMatch(part -> part.toString().startsWith("."));
    }

    private static boolean isProfile(Path file) {
        return extension(file).equals("xml");
    }

    private static boolean isSheet(Path file) {
        return Set.of("csv", "tsv", "tab", "txt").contains(extension(file));
    }

    private static String extension(Path file) {
        String name = file.toString();
        return name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
    }
}
