package org.mcptt.server.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Optional;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.mcptt.server.config.Config;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.token.TokenAuthoriser;
import org.mcptt.sip.netty.Tls;
import org.mcptt.sip.testing.SelfSigned;

/** Tests the server's HTTPS: the admin port, and the fetch of an identity server's keys. */
class HttpsTest {
    @RegisterExtension
    final Site site = new Site();

    @Test
    void theAdminPortHasOnlyTheSipPortsCiphers() throws Exception {
        Tls.Identity identity = SelfSigned.write(site.folder(), "admin");
        InetSocketAddress admin = site.standAlone(
                        "udp://127.0.0.1:0",
                        "admin: {listen: '127.0.0.1:0', tls: {certificate: '%s', key: '%s'}}"
                                .formatted(identity.certificate(), identity.key()))
                .adminAddress()
                .orElseThrow();
        Tls client = new Tls(null, identity.certificate());

        handshake(client, admin, "TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256");
        assertThatThrownBy(() -> handshake(client, admin, "TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA256"))
                .isInstanceOf(IOException.class);
    }

    private static void handshake(Tls client, InetSocketAddress server, String cipher) throws IOException {
        try (SSLSocket socket = (SSLSocket) client.httpsSockets().createSocket(server.getAddress(), server.getPort())) {
            socket.setSoTimeout((int) Tools.TIMEOUT.toMillis());
            socket.setEnabledProtocols(new String[] {"TLSv1.2"});
            socket.setEnabledCipherSuites(new String[] {cipher});
            socket.startHandshake();
        }
    }

    @Test
    void theKeysAreFetchedFromAServerThatTheConfiguredAuthoritiesVouchFor() throws Exception {
        Tls.Identity identity = SelfSigned.write(site.folder(), "idms", "ip:127.0.0.1");
        ECKey key = new ECKeyGenerator(Curve.P_256).keyID("one").generate();
        HttpsServer identityServer = HttpsServer.create(Udp.at("127.0.0.1", 0), 0);
        identityServer.setHttpsConfigurator(new HttpsConfigurator(new Tls(identity, null).serverContext()));
        identityServer.createContext("/", exchange -> {
            try (exchange) {
                exchange.sendResponseHeaders(200, 0);
                exchange.getResponseBody().write(new JWKSet(key).toString().getBytes(UTF_8));
            }
        });
        identityServer.start();
        site.own(() -> identityServer.stop(0));
        SignedJWT token = new SignedJWT(
                new JWSHeader.Builder(JWSAlgorithm.ES256).keyID("one").build(), JWTClaimsSet.parse("""
                {"iss": "idms", "exp": 4102444800, "scope": "3gpp:mc:ptt_service", "mcptt_id": "sip:bob@mcptt.example.org"}
                """));
        token.sign(new ECDSASigner(key));
        int port = identityServer.getAddress().getPort();

        assertThat(authorise(token, port, identity)).map(User::id).contains("sip:bob@mcptt.example.org");
        assertThatThrownBy(() -> authorise(token, port, SelfSigned.write(site.folder(), "other")))
                .hasMessageContaining("keys cannot be fetched");
    }

    private Optional<User> authorise(SignedJWT token, int port, Tls.Identity authority) {
        Config config = Config.read(site.configuration("""
                sip: {listen: 'udp://127.0.0.1:0', tls: {authorities: '%s'}}
                tokens: {issuer: idms, jwks: 'https://127.0.0.1:%d/keys'}
                """.formatted(authority.certificate(), port)));
        return site.own(new TokenAuthoriser(config.tokens().orElseThrow(), config.directory()))
                .authorise("sip:bob@ims.example.org", Optional.of(token.serialize()))
                .join();
    }
}
