package org.mcptt.client.access;

import java.util.Optional;
import org.mcptt.sip.message.Syntax;

/** Lifetimes in responses, to which no error can be returned. */
final class DeltaSeconds {
    private DeltaSeconds() {}

    /** Empty if the value is absent or unreadable. */
    static Optional<Long> parse(Optional<String> value) {
        return value.filter(Syntax::isDigits).map(digits -> Syntax.seconds("Expires", digits));
    }
}
