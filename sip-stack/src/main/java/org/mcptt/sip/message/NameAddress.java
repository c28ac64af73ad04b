package org.mcptt.sip.message;

import java.util.Optional;

/** One value of From, To, Contact, Route or P-Asserted-Identity. The display name is not kept. */
public record NameAddress(Uri uri, Parameters parameters) {
    /** Parses a value. If it is malformed, throws a {@link BadMessageException} that names {@code header}. */
    public static NameAddress parse(String header, String value) {
        return tryParse(value).orElseThrow(() -> new BadMessageException(header + " holds no valid URI"));
    }

    public static Optional<NameAddress> tryParse(String value) {
        int open = Syntax.indexOutside(value, '<', 0);
        int close = value.indexOf('>', open);
        if (open >= 0 && close < 0) {
            return Optional.empty();
        }
        String uri = open < 0
                ? Syntax.withoutParameters(value)
                : value.substring(open + 1, close).strip();
        Parameters parameters = Parameters.of(open < 0 ? value : value.substring(close + 1));
        return Uri.tryParse(uri).map(parsed -> new NameAddress(parsed, parameters));
    }

    /** Returns the tag parameter, or an empty string. */
    public String tag() {
        return parameters.get("tag").orElse("");
    }
}
