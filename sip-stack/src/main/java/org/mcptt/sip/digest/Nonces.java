package org.mcptt.sip.digest;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetAddress;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.mcptt.sip.message.Tokens;

/**
 * Issues and checks digest nonces. Each nonce is signed together with its issue time and the peer's address, so it
 * needs no storage until it is used.
 */
final class Nonces {
    private static final Duration LIFETIME = Duration.ofMinutes(5);
    private static final int STAMP = 16;
    private static final int SIGNED = STAMP + 20;

    private final SecretKeySpec key = new SecretKeySpec((Tokens.next() + Tokens.next()).getBytes(UTF_8), "HmacSHA256");

    /** The used nonces, in order of first use. */
    private final Map<String, ReplayWindow> used = new LinkedHashMap<>();

    /**
     * An anti-replay window. It holds the highest nonce count and which of the 63 below it were seen, because requests
     * may be reordered.
     */
    private static final class ReplayWindow {
        long highest;
        long seen;

        boolean add(long count) {
            if (count > highest) {
                seen = count - highest >= Long.SIZE ? 0 : seen << (count - highest);
                highest = count;
            }
            long bit = highest - count >= Long.SIZE ? 0 : 1L << (highest - count);
            boolean fresh = bit != 0 && (seen & bit) == 0;
            seen |= bit;
            return fresh;
        }
    }

    String issue(InetAddress source, Instant now) {
        return signed(HexFormat.of().toHexDigits(now.getEpochSecond()) + Tokens.next(), source);
    }

    boolean isCurrent(String nonce, InetAddress source, Instant now) {
        return nonce.length() > SIGNED
                && MessageDigest.isEqual(
                        signed(nonce.substring(0, SIGNED), source).getBytes(UTF_8), nonce.getBytes(UTF_8))
                && !hasExpired(nonce, now);
    }

    /** Records the use of a nonce count. Returns false if it is a replay. */
    synchronized boolean use(String nonce, long count, Instant now) {
        Iterator<String> oldest = used.keySet().iterator();
        while (oldest.hasNext() && hasExpired(oldest.next(), now)) {
            oldest.remove();
        }
        return used.computeIfAbsent(nonce, first -> new ReplayWindow()).add(count);
    }

    private static boolean hasExpired(String nonce, Instant now) {
        return now.getEpochSecond() - HexFormat.fromHexDigitsToLong(nonce, 0, STAMP) > LIFETIME.toSeconds();
    }

    private String signed(String text, InetAddress source) {
        try {
            Mac mac = Mac.getInstance(key.getAlgorithm());
            mac.init(key);
            mac.update(source.getAddress());
            return text + HexFormat.of().formatHex(mac.doFinal(text.getBytes(UTF_8)), 0, 12);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }
}
