package org.mcptt.server.identity.token;

import com.nimbusds.jose.jwk.JWK;
import java.net.URL;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SSLSocketFactory;

/**
 * The conditions under which an access token is accepted.
 *
 * @param keys the signing keys that the configuration gives
 * @param jwks the URL at which the identity server publishes its keys
 * @param jwksSockets the sockets for fetching those keys, if Java's own do not trust the right authorities
 * @param scopes the scopes of which a token needs at least one
 */
public record TokenPolicy(
        String issuer,
        Optional<String> audience,
        List<JWK> keys,
        Optional<URL> jwks,
        Optional<SSLSocketFactory> jwksSockets,
        List<String> scopes) {
    /** The current MCPTT scope, and the one that Release 13 clients ask for. */
    public static final List<String> DEFAULT_SCOPES = List.of("3gpp:mc:ptt_service", "3gpp:mcptt:ptt_server");
}
