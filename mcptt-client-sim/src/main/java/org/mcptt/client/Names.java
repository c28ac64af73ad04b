package org.mcptt.client;

import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.call.CallRequest;
import org.mcptt.client.call.Target;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.message.Uri;

/** Completes the names of users and aliases. Each method throws {@link IllegalArgumentException} for the user. */
public record Names(String domain, String aliasDomain) {
    /** For checking a script, before there is a client. */
    public static final Names ANY = new Names("example.org", "alias.invalid");

    private static final Pattern ALIAS = Pattern.compile("(?i)^\\s*alias:");

    public String user(String typed) {
        Target target = target(typed);
        if (target.isAlias()) {
            throw new IllegalArgumentException("'" + typed + "' is an alias, and a user is needed here");
        }
        return target.uri();
    }

    /** With or without {@code alias:}. */
    public String alias(String typed) {
        return Identities.expand(ALIAS.matcher(typed).replaceFirst(""), aliasDomain)
                .addressOfRecord();
    }

    /** An alias if it starts with {@code alias:} or is in the alias domain, and otherwise a user. */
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

    /** {@code callees} is one target, or several with commas between them. */
    public CallRequest call(String callees, @Nullable String asAlias, CallOption... options) {
        return new CallRequest(
                Stream.of(callees.split(",", -1)).map(this::target).toList(),
                CallOption.setOf(options),
                asAlias == null ? null : alias(asAlias),
                Extras.NONE);
    }
}
