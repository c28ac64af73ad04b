package org.mcptt.server.config;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.mcptt.input.Findings;
import org.mcptt.input.Location;
import org.mcptt.input.Spelling;
import org.mcptt.input.YamlNode;
import org.mcptt.server.config.users.UserFiles;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.profile.UserDirectory;
import org.mcptt.server.identity.trust.Partner;

/** Reads all the files that the key {@code users} names, and makes the checks that span several files. */
final class UsersReader {
    /** Limits the work of "did you mean" suggestions, since each unknown ID is compared with every known one. */
    private static final int MAX_COMPARISONS = 200_000;

    private static final String LAB_PASSWORD = "lab-only";

    private final List<Location> labPasswords = new ArrayList<>();
    private final Findings findings;
    private final UserFiles files;
    private final UserReader reader;

    UsersReader(YamlNode users, boolean tokens, int maxAuthorisations, Findings findings) {
        this.findings = findings;
        this.files = new UserFiles(Values.nonEmpty(users), tokens, Values::identity, findings);
        this.reader = new UserReader(new RolesReader(files), tokens, maxAuthorisations);
    }

    UserDirectory read(String domain, boolean ownRegistrar, List<Partner> partners) {
        AliasesReader aliases = new AliasesReader(reader.ids(), partners);
        List<User> users = new ArrayList<>();
        for (UserFiles.Entry entry : files.users()) {
            Optional<User> user = reader.read(entry);
            user.ifPresent(users::add);
            if (user.map(User::password).equals(Optional.of(LAB_PASSWORD))) {
                labPasswords.add(entry.node().get("password").location());
            }
            Values.list(entry.node(), "aliases").forEach(alias -> aliases.addListing(alias, user.map(User::id)));
        }
        UserDirectory directory = new UserDirectory(users, aliases.read(files.aliases()));
        if (ownRegistrar) {
            warnOfUsersWithoutPassword(users);
        }
        warnOfUnknownUsers(domain, directory);
        return directory;
    }

    List<Location> labPasswords() {
        return List.copyOf(labPasswords);
    }

    private void warnOfUsersWithoutPassword(List<User> users) {
        List<User> withoutPassword = users.stream()
                .filter(user -> !user.hasPassword() && !user.publicIdentities().isEmpty())
                .toList();
        if (!withoutPassword.isEmpty()) {
            findings.remark(
                    requireNonNull(reader.ids().get(withoutPassword.get(0).id())),
                    withoutPassword.get(0).id()
                            + (withoutPassword.size() > 1 ? " and " + (withoutPassword.size() - 1) + " more" : "")
                            + " cannot register: without sip.core a password is needed");
        }
    }

    /**
     * Warns of references to unknown users. It is not an error, because lists often still name people who have left.
     */
    private void warnOfUnknownUsers(String domain, UserDirectory directory) {
        Set<String> ids = reader.ids().keySet();
        long comparisons = 0;
        for (Map.Entry<String, Location> mention : reader.mentioned().entrySet()) {
            String id = mention.getKey();
            if (id.endsWith("@" + domain)
                    && !ids.contains(id)
                    && directory.alias(id).isEmpty()) {
                comparisons += ids.size();
                Optional<String> suggestion =
                        comparisons > MAX_COMPARISONS ? Optional.empty() : Spelling.near(id, ids, 2);
                findings.remark(
                        mention.getValue(),
                        id + " is not a user of this system"
                                + suggestion
                                        .map(other -> "; did you mean " + other + "?")
                                        .orElse(""));
            }
        }
    }
}
