package org.mcptt.server.media;

import java.util.Locale;
import java.util.Optional;
import org.mcptt.sip.sdp.Attribute;

/**
 * An {@code a=crypto} line, which gives the SRTP key that a party sends with (RFC 4568).
 *
 * @param key the key and any session parameters
 */
record CryptoLine(String tag, String suite, String key) {
    static final String NAME = "crypto";

    /** Returns empty if the attribute is not a complete crypto line. */
    static Optional<CryptoLine> of(Attribute attribute) {
        String[] fields = attribute.isNamed(NAME) ? attribute.value().split("\\s+", 3) : new String[0];
        return fields.length < 3
                ? Optional.empty()
                : Optional.of(new CryptoLine(fields[0], fields[1].toUpperCase(Locale.ROOT), fields[2]));
    }

    CryptoLine withTag(String other) {
        return new CryptoLine(other, suite, key);
    }

    Attribute attribute() {
        return new Attribute(NAME, tag + " " + suite + " " + key);
    }

    /** Leaves the key out, so that it cannot reach a log. */
    @Override
    public String toString() {
        return tag + " " + suite;
    }
}
