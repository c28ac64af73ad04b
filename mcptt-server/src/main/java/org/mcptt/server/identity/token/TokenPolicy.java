package org.mcptt.server.identity.token;

import com.nimbusds.jose.jwk.JWK;
import java.net.URL;
import java.util.List;
import java.util.Optional;

/**
 * Which tokens to believe.
 *
 * @param keys given in the configuration
 * @param jwks where the identity server publishes its keys
 * @param scopes a token needs one of them
 */
public record TokenPolicy(
        String issuer, Optional<String> audience, List<JWK> keys, Optional<URL> jwks, List<String> scopes) {
    /** Today's scope, and the one that Release 13 clients ask for. */
    public static final List<String> DEFAULT_SCOPES = List.of("3gpp:mc:ptt_service", "3gpp:mcptt:ptt_server");
}
