package org.mcptt.client;

import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.call.CallRequest;
import org.mcptt.client.call.Target;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.message.Uri;

/**
 * Expands the short names of users and functional aliases to URIs. Each method throws {@link IllegalArgumentException},
 * with a message for the user, if a name is invalid.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public record Names(String domain, String aliasDomain) {
    /** Has placeholder domains, for validating a script before a client exists. */
    public static final Names ANY = new Names("example.org", "alias.invalid");

    private static final Pattern ALIAS = Pattern.compile("(?i)^\\s*alias:");

    public String user(String typed) {
        Target target = target(typed);
        if (target.isAlias()) {
            throw new IllegalArgumentException("'" + typed + "' is an alias, and a user is needed here");
        }
        return target.uri();
    }

    /** Expands an alias name, with or without the {@code alias:} prefix. */
    public String alias(String typed) {
        return Identities.expand(ALIAS.matcher(typed).replaceFirst(""), aliasDomain)
                .addressOfRecord();
    }

    /**
     * Expands a target. It is an alias if it starts with {@code alias:} or is in the alias domain, and otherwise a
     * user.
     */
    public Target target(String typed) {
        if (ALIAS.matcher(typed).find()) {
            return new Target(alias(typed), true);
        }
        if (typed.contains(",")) {
            throw new IllegalArgumentException("'" + typed + "' is a list, and one name is needed here");
        }
        Uri uri = Identities.expand(typed, domain);
        return new Target(uri.text(), uri.host().equals(aliasDomain) && !aliasDomain.equals(domain));
    }

    /** Builds a call request. {@code callees} is one target, or several comma-separated targets. */
    public CallRequest call(String callees, @Nullable String asAlias, CallOption... options) {
        return new CallRequest(
                Stream.of(callees.split(",", -1)).map(this::target).toList(),
                CallOption.setOf(options),
                asAlias == null ? null : alias(asAlias),
                Extras.NONE);
    }
}
