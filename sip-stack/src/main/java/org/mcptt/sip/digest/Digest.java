package org.mcptt.sip.digest;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.mcptt.sip.message.Syntax;

/**
 * The parameters of a digest challenge or of digest credentials. There is no {@code toString}, because logged
 * credentials would allow an offline attack on the password.
 */
final class Digest {
    private final Map<String, String> parameters = new HashMap<>();

    private Digest() {}

    /** Returns empty if the header uses another authentication scheme. */
    static Optional<Digest> parse(String value) {
        String[] halves = value.split("\\s+", 2);
        if (halves.length < 2 || !halves[0].equalsIgnoreCase("Digest")) {
            return Optional.empty();
        }
        Digest digest = new Digest();
        for (String item : Syntax.split(halves[1], ',')) {
            String[] pair = item.split("=", 2);
            if (pair.length == 2) {
                digest.parameters.put(pair[0].strip().toLowerCase(Locale.ROOT), Syntax.unquote(pair[1].strip()));
            }
        }
        return Optional.of(digest);
    }

    /** Returns the parameter's value, or an empty string if it is absent. */
    String get(String name) {
        return parameters.getOrDefault(name, "");
    }

    /** Computes the response value that these credentials should have (RFC 2617 3.2.2.1). */
    String response(String method, String password) {
        return responseFromHash(method, md5(get("username") + ":" + get("realm") + ":" + password));
    }

    /** Computes the response value from H(A1), which must be in lower case. */
    String responseFromHash(String method, String secret) {
        String protection = get("qop").isEmpty() ? "" : get("nc") + ":" + get("cnonce") + ":" + get("qop") + ":";
        return md5(secret + ":" + get("nonce") + ":" + protection + md5(method + ":" + get("uri")));
    }

    private static String md5(String text) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("MD5").digest(text.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
