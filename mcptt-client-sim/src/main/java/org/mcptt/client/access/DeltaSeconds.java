package org.mcptt.client.access;

import java.util.Optional;
import org.mcptt.sip.message.Syntax;

/** Parses expiry values in responses. It is lenient because a response cannot be rejected. */
final class DeltaSeconds {
    private DeltaSeconds() {}

    /** Returns empty if the value is absent or malformed. */
    static Optional<Long> parse(Optional<String> value) {
        return value.filter(Syntax::isDigits).map(digits -> Syntax.seconds("Expires", digits));
    }
}
