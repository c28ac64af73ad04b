package org.mcptt.sip.digest;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetAddress;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.Syntax;

/**
 * Verifies digest credentials. Thread-safe. A peer that knows no password can make it use only a small, bounded amount
 * of memory.
 */
public final class DigestServer {
    private static final int MAX_IDENTITY_LENGTH = 200;
    private static final Account UNKNOWN_ACCOUNT = new Account(name -> false, "");

    private final String realm;
    private final Nonces nonces = new Nonces();
    private final AuthThrottle throttle = new AuthThrottle();

    /** The credentials of one identity: the user names that it may use, and either its password or its H(A1) hashes. */
    public record Account(
            Predicate<String> usernames, @Nullable String password, List<String> hashes) {
        public Account(Predicate<String> usernames, String password) {
            this(usernames, password, List.of());
        }

        private Stream<String> responses(Digest credentials, String method) {
            return password != null
                    ? Stream.of(credentials.response(method, password))
                    : hashes.stream().map(hash -> credentials.responseFromHash(method, hash));
        }

        @Override
        public String toString() {
            return "Account";
        }
    }

    public DigestServer(String realm) {
        this.realm = realm;
    }

    /**
     * Throws {@link BadMessageException} with a challenge or a rejection, unless the request proves to be from {@code
     * identity}. An unknown identity is treated like a wrong password, so that a peer cannot find out which exist.
     */
    public void verify(
            SipRequest request, InetAddress source, String identity, Optional<Account> account, Instant now) {
        Digest credentials = request.headers().lines("Authorization").stream()
                .flatMap(line -> Digest.parse(line).stream())
                .filter(digest -> digest.get("realm").equals(realm)
                        && !digest.get("response").isEmpty())
                .findFirst()
                .orElseThrow(() -> challenge(source, now, false));
        String nonce = credentials.get("nonce");
        if (!nonces.isCurrent(nonce, source, now)) {
            throw challenge(source, now, true);
        }
        long count = count(credentials);
        String throttleKey =
                identity.substring(0, Math.min(identity.length(), MAX_IDENTITY_LENGTH)) + " " + source.getHostAddress();
        long wait = throttle.secondsLeft(throttleKey, now);
        if (wait > 0) {
            throw new BadMessageException(
                    403, "too many wrong passwords; try again later", Headers.of("Retry-After", String.valueOf(wait)));
        }
        byte[] given = credentials.get("response").toLowerCase(Locale.ROOT).getBytes(UTF_8);
        boolean right = account.orElse(UNKNOWN_ACCOUNT)
                .responses(credentials, request.method())
                .anyMatch(expected -> MessageDigest.isEqual(expected.getBytes(UTF_8), given));
        if (!right || !account.orElse(UNKNOWN_ACCOUNT).usernames().test(credentials.get("username"))) {
            throttle.recordFailure(throttleKey, now);
            throw new BadMessageException(403, "wrong user name or password");
        }
        if (!nonces.use(nonce, count, now)) {
            throw challenge(source, now, true);
        }
        throttle.reset(throttleKey);
    }

    /** Returns the nonce count. Without qop there is none, and a nonce can be used only once. */
    private static long count(Digest credentials) {
        if (credentials.get("qop").isEmpty()) {
            return 1;
        }
        if (!credentials.get("qop").equalsIgnoreCase("auth")
                || !credentials.get("nc").matches("[0-9a-fA-F]{1,8}")) {
            throw new BadMessageException("Authorization needs qop=auth and a hexadecimal nc");
        }
        return Long.parseLong(credentials.get("nc"), 16);
    }

    private BadMessageException challenge(InetAddress source, Instant now, boolean stale) {
        String value = "Digest realm=" + Syntax.quote(realm) + ", nonce=" + Syntax.quote(nonces.issue(source, now))
                + ", algorithm=MD5, qop=\"auth\"" + (stale ? ", stale=true" : "");
        return new BadMessageException(401, "authentication is required", Headers.of("WWW-Authenticate", value));
    }
}
