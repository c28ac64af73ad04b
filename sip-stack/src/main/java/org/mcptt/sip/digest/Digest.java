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

/** The parameters of a challenge or of credentials. It has no {@code toString}: they allow guessing at the password. */
final class Digest {
    private final Map<String, String> parameters = new HashMap<>();

    private Digest() {}

    /** Empty for another scheme. */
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

    /** The value, or an empty string. */
    String get(String name) {
        return parameters.getOrDefault(name, "");
    }

    /** The response that these credentials should hold (RFC 2617 3.2.2.1). */
    String response(String method, String password) {
        return responseFromHash(method, md5(get("username") + ":" + get("realm") + ":" + password));
    }

    /** The same, from H(A1) in lower case. */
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
