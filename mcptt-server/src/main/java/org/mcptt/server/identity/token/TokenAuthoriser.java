package org.mcptt.server.identity.token;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKMatcher;
import com.nimbusds.jose.jwk.JWKSelector;
import com.nimbusds.jose.jwk.KeyConverter;
import com.nimbusds.jose.jwk.source.JWKSource;
import com.nimbusds.jose.jwk.source.JWKSourceBuilder;
import com.nimbusds.jose.jwk.source.RateLimitReachedException;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jose.util.DefaultResourceRetriever;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.jwt.proc.DefaultJWTClaimsVerifier;
import com.nimbusds.jwt.proc.DefaultJWTProcessor;
import java.security.Key;
import java.security.PublicKey;
import java.text.ParseException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.profile.UserDirectory;
import org.mcptt.server.identity.trust.Authoriser;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Uri;

/**
 * Authorises a client by its access token, a signed JWT that names the user. Tokens are verified on a separate thread
 * pool, because fetching the identity server's keys blocks.
 */
public final class TokenAuthoriser implements Authoriser {
    private static final int CLOCK_SKEW_SECONDS = 10;
    private static final int FETCH_MILLIS = 2000;

    /** Some identity servers leave the scheme out of {@code mcptt_id}. */
    private static final Pattern SCHEME = Pattern.compile("(?i)(sips?|tel):");

    private final TokenPolicy policy;
    private final UserDirectory directory;
    private final Optional<JWKSource<SecurityContext>> published;
    private final DefaultJWTProcessor<SecurityContext> processor = new DefaultJWTProcessor<>();
    private final ExecutorService threads =
            new ThreadPoolExecutor(2, 2, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(4096), task -> {
                Thread thread = new Thread(task, "tokens");
                thread.setDaemon(true);
                return thread;
            });

    private volatile boolean fetched;

    public TokenAuthoriser(TokenPolicy policy, UserDirectory directory) {
        this.policy = policy;
        this.directory = directory;
        // An unknown key ID makes Nimbus fetch the key set again, which is how a new key is found. While the identity
        // server is down, the cached set stays valid.
        this.published = policy.jwks()
                .map(url -> JWKSourceBuilder.<SecurityContext>create(
                                url,
                                new DefaultResourceRetriever(
                                        FETCH_MILLIS,
                                        FETCH_MILLIS,
                                        1 << 18,
                                        /* disconnectAfterUse= */ true,
                                        policy.jwksSockets().orElse(null)))
                        .refreshAheadCache(false)
                        .rateLimited(5000)
                        .outageTolerant(Duration.ofDays(1).toMillis())
                        .build());
        var claims = new DefaultJWTClaimsVerifier<>(
                policy.audience().orElse(null),
                new JWTClaimsSet.Builder().build(),
                new HashSet<>(Set.of("exp", "mcptt_id", "scope")));
        claims.setMaxClockSkew(CLOCK_SKEW_SECONDS);
        processor.setJWTClaimsSetVerifier(claims);
        processor.setJWSTypeVerifier((type, context) -> {});
        processor.setJWSKeySelector((header, context) -> keysFor(header));
    }

    @Override
    public boolean needsTokens() {
        return true;
    }

    @Override
    public CompletableFuture<Optional<User>> authorise(String publicIdentity, Optional<String> token) {
        if (token.isEmpty()) {
            return CompletableFuture.completedFuture(Optional.empty());
        }
        try {
            return CompletableFuture.supplyAsync(() -> Optional.of(verify(token.get())), threads);
        } catch (RejectedExecutionException e) {
            return CompletableFuture.failedFuture(retryLater("too many tokens are waiting to be verified"));
        }
    }

    private User verify(String token) {
        JWTClaimsSet claims;
        try {
            claims = processor.process(SignedJWT.parse(token), null);
        } catch (KeySourceException e) {
            throw retryLater("the identity server's keys cannot be fetched from "
                    + policy.jwks().orElseThrow());
        } catch (BadJOSEException e) {
            throw refused(String.valueOf(e.getMessage()));
        } catch (ParseException | JOSEException | RuntimeException e) {
            throw refused("it is not a signed JWT");
        }
        // An access token need not name its issuer (TS 33.180 B.2.2). Its signature shows who issued it.
        if (claims.getIssuer() != null && !claims.getIssuer().equals(policy.issuer())) {
            throw refused("its iss is " + claims.getIssuer() + ", not " + policy.issuer());
        }
        Object scope = claims.getClaim("scope");
        List<?> scopes = scope instanceof List<?> list
                ? list
                : List.of(String.valueOf(scope).split(" ", -1));
        if (Collections.disjoint(scopes, policy.scopes())) {
            throw refused("its scope lacks " + policy.scopes().get(0));
        }
        String id = String.valueOf(claims.getClaim("mcptt_id"));
        return Uri.tryParse(SCHEME.matcher(id).lookingAt() ? id : "sip:" + id)
                .flatMap(uri -> directory.user(uri.addressOfRecord()))
                .orElseThrow(() -> refused("its mcptt_id, " + id + ", is no user here"));
    }

    /** Selects only RSA and EC public keys, so that nobody can forge a token by using one as an HMAC secret. */
    private List<Key> keysFor(JWSHeader header) throws KeySourceException {
        if (!JWSAlgorithm.Family.RSA.contains(header.getAlgorithm())
                && !JWSAlgorithm.Family.EC.contains(header.getAlgorithm())) {
            return List.of();
        }
        JWKMatcher named = JWKMatcher.forJWSHeader(header);
        JWKMatcher unnamed = JWKMatcher.forJWSHeader(new JWSHeader(header.getAlgorithm()));
        List<JWK> keys = new ArrayList<>(policy.keys());
        keys.removeIf(key -> !(key.getKeyID() == null ? unnamed : named).matches(key));
        if (published.isPresent()) {
            try {
                keys.addAll(published.get().get(new JWKSelector(named), null));
            } catch (KeySourceException e) {
                if (keys.isEmpty() && !(e instanceof RateLimitReachedException && fetched)) {
                    throw e;
                }
                return publicKeys(keys);
            }
            fetched = true;
        }
        return publicKeys(keys);
    }

    private static List<Key> publicKeys(List<JWK> keys) {
        return KeyConverter.toJavaKeys(keys).stream()
                .filter(PublicKey.class::isInstance)
                .toList();
    }

    private static Refusal refused(String why) {
        return McpttWarning.AUTHORISATION_FAILED.because("the access token is refused: " + why);
    }

    /** Returns a 500 with Retry-After. A 503 would make the core stop sending calls to this server too. */
    private static Refusal retryLater(String reason) {
        return new Refusal(reason, agent -> SipResponse.of(500).with("Retry-After", "5"));
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }
}
