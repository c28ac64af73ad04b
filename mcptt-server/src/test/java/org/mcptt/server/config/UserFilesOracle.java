package org.mcptt.server.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mcptt.input.Findings;
import org.mcptt.input.InputException;
import org.mcptt.input.Location;
import org.mcptt.input.YamlNode;
import org.mcptt.server.identity.profile.FunctionalAlias;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.profile.UserDirectory;
import org.mcptt.sip.message.Uri;

/**
 * The fuzzer's oracle for users files. The input's first line selects the format ({@code c} for CSV, {@code x} for an
 * XML profile, anything else for YAML), and the rest is the file. Loading must give either valid users or errors with
 * their location, and the same result when the file is saved as UTF-16.
 */
public final class UserFilesOracle {
    private static final String DOMAIN = "example.org";
    private static final Pattern MAY_NAME_A_SECRET = Pattern.compile("file|env");
    private static final Path FOLDER = folder();
    private static final Path ROLES = write("roles.yaml", "{roles: {crew: private-call}, users: []}".getBytes(UTF_8));

    private record Outcome(Set<User> users, Set<FunctionalAlias> aliases, List<String> mistakes) {}

    private UserFilesOracle() {}

    public static boolean check(byte[] input) {
        String octets = new String(input, ISO_8859_1);
        String name = octets.startsWith("c") ? "users.csv" : octets.startsWith("x") ? "users.xml" : "users.yaml";
        String content = octets.substring(octets.indexOf('\n') + 1);
        byte[] bytes = content.getBytes(ISO_8859_1);
        if (mayNameASecret(name, content)) {
            new Findings().attempt(() -> YamlNode.read(write(name, bytes)));
            return false;
        }
        Outcome outcome = read(write(name, bytes));
        if (outcome.mistakes().isEmpty()) {
            asWindowsSavesIt(bytes).ifPresent(saved -> assertEquals(outcome, read(write(name, saved))));
        }
        return outcome.mistakes().isEmpty();
    }

    /** Such a file is only parsed, because otherwise the fuzzer would choose which files and variables are read. */
    private static boolean mayNameASecret(String name, String content) {
        return !name.endsWith(".xml")
                && (MAY_NAME_A_SECRET.matcher(content.replace("\0", "")).find()
                        || (name.endsWith(".yaml") && content.contains("\\")));
    }

    /** Re-encodes the file as UTF-16 with CRLF. Returns empty unless the file is plain UTF-8. */
    private static Optional<byte[]> asWindowsSavesIt(byte[] bytes) {
        return Optional.of(new String(bytes, UTF_8))
                .filter(text -> text.chars().noneMatch(c -> c == 0 || c == '\r' || c == 0xFFFD || c == 0xFEFF))
                .filter(text ->
                        !text.contains("encoding") || text.startsWith("<?xml version=\"1.0\" encoding=\"UTF-8\"?>"))
                .map(text -> ("\uFEFF" + text.replace("\n", "\r\n")).getBytes(UTF_16LE));
    }

    private static Outcome read(Path file) {
        Findings findings = new Findings();
        Location origin = new Location(FOLDER.resolve("server.yaml").toString(), 1);
        YamlNode names = YamlNode.list(
                findings,
                origin,
                "users",
                Stream.of(file, ROLES)
                        .map(path -> YamlNode.value(findings, origin, "users", path.toString()))
                        .toList());
        try {
            Optional<UserDirectory> directory =
                    findings.attempt(() -> new UsersReader(names, false, 1, findings).read(DOMAIN, true, List.of()));
            requireLocations(findings.remarks());
            findings.requireNoMistake();
            requireValid(directory.orElseThrow());
            return new Outcome(
                    Set.copyOf(directory.get().users()),
                    Set.copyOf(directory.get().aliases()),
                    List.of());
        } catch (InputException e) {
            List<String> mistakes = e.getMessage().lines().toList();
            requireLocations(mistakes);
            return new Outcome(Set.of(), Set.of(), mistakes);
        }
    }

    private static void requireLocations(List<String> lines) {
        lines.forEach(line -> assertTrue(line.startsWith(FOLDER.toString()) || line.matches("and \\d+ more"), line));
    }

    private static void requireValid(UserDirectory directory) {
        for (User user : directory.users()) {
            requireCanonical(user.id());
            assertTrue(directory.alias(user.id()).isEmpty(), "a user is also an alias");
            assertTrue(!user.publicIdentities().isEmpty(), "a user has no public identity");
            for (String identity : user.publicIdentities()) {
                requireCanonical(identity);
                assertEquals(Optional.of(user), directory.owner(identity));
            }
        }
        directory.aliases().forEach(alias -> requireCanonical(alias.id()));
    }

    /** An identity must be in canonical form, or no request could ever match it. */
    private static void requireCanonical(String identity) {
        assertEquals(identity, Uri.parse(identity).addressOfRecord());
    }

    private static Path folder() {
        try {
            Path folder = Files.createTempDirectory("mcptt-users").toAbsolutePath();
            folder.toFile().deleteOnExit();
            return folder;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Path write(String name, byte[] bytes) {
        try {
            Path file = FOLDER.resolve(name);
            file.toFile().deleteOnExit();
            // Deleting first is faster, because some file systems flush to disk when a file is truncated and rewritten.
            Files.deleteIfExists(file);
            return Files.write(file, bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
