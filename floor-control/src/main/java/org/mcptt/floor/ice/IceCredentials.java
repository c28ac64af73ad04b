package org.mcptt.floor.ice;

import java.security.SecureRandom;
import java.util.Base64;
import java.util.regex.Pattern;

/** The values of a=ice-ufrag and a=ice-pwd (RFC 8839 5.4). */
public record IceCredentials(String ufrag, String password) {
    private static final Pattern UFRAG = Pattern.compile("[A-Za-z0-9+/]{4,256}");
    private static final Pattern PASSWORD = Pattern.compile("[A-Za-z0-9+/]{22,256}");
    private static final SecureRandom RANDOM = new SecureRandom();

    public IceCredentials {
        if (!UFRAG.matcher(ufrag).matches()) {
            throw new IllegalArgumentException("ice-ufrag must be 4 to 256 letters, digits, '+' or '/'");
        }
        if (!PASSWORD.matcher(password).matches()) {
            throw new IllegalArgumentException("ice-pwd must be 22 to 256 letters, digits, '+' or '/'");
        }
    }

    public static IceCredentials random() {
        return new IceCredentials(randomText(6), randomText(18));
    }

    private static String randomText(int octets) {
        byte[] bytes = new byte[octets];
        RANDOM.nextBytes(bytes);
        return Base64.getEncoder().encodeToString(bytes);
    }

    /** Leaves out the password. */
    @Override
    public String toString() {
        return "IceCredentials[ufrag=" + ufrag + "]";
    }
}
