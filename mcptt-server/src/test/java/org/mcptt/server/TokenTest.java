package org.mcptt.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.NoSuchAlgorithmException;
import java.security.Signature;
import java.security.interfaces.RSAPublicKey;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.testing.Text;

/** Tests the validation of access tokens. It signs them with the JDK alone, independently of the code under test. */
class TokenTest extends Lab {
    private static final String HEADER = "{\"alg\":\"RS256\",\"kid\":\"one\"}";
    private static final String CLAIMS = "{\"iss\":\"https://id.example.org\",\"exp\":4102444800,"
            + "\"scope\":\"openid 3gpp:mc:ptt_service\",\"mcptt_id\":\"sip:bob@mcptt.example.org\"}";
    private static final KeyPair ONE = newKeys();
    private static final KeyPair TWO = newKeys();

    private static KeyPair newKeys() {
        try {
            KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
            generator.initialize(2048);
            return generator.generateKeyPair();
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError(e);
        }
    }

    private static String base64(byte[] octets) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(octets);
    }

    private static String unsigned(String header, String claims) {
        return base64(header.getBytes(UTF_8)) + "." + base64(claims.getBytes(UTF_8));
    }

    private static String token(KeyPair keys, String header, String claims) throws GeneralSecurityException {
        Signature signature = Signature.getInstance("SHA256withRSA");
        signature.initSign(keys.getPrivate());
        signature.update(unsigned(header, claims).getBytes(UTF_8));
        return unsigned(header, claims) + "." + base64(signature.sign());
    }

    private static String keySet(String id, KeyPair keys) {
        byte[] modulus = ((RSAPublicKey) keys.getPublic()).getModulus().toByteArray();
        return "{\"keys\":[{\"kty\":\"RSA\",\"kid\":\"" + id + "\",\"e\":\"AQAB\",\"n\":\""
                + base64(Arrays.copyOfRange(modulus, 1, modulus.length)) + "\"}]}";
    }

    private void bootWithKeyFile() throws IOException {
        Files.writeString(
                folder.resolve("key.pem"),
                "-----BEGIN PUBLIC KEY-----\n"
                        + Base64.getMimeEncoder().encodeToString(ONE.getPublic().getEncoded())
                        + "\n-----END PUBLIC KEY-----\n");
        boot(CORE + "tokens: {issuer: 'https://id.example.org', keys: key.pem}");
    }

    /** Tokens are verified on another thread, which hands the result to the fake clock. */
    private String present(Text request) {
        callers.send(request);
        await().pollInSameThread().pollInterval(Duration.ofMillis(2)).until(callers::hasReceived);
        return outcome(callers.expectResponse());
    }

    private String publishWith(String token) {
        return present(publish(
                "shared-radio",
                "automatic",
                string("mcptt-access-token", token) + uri("mcptt-request-uri", "sip:anything@x")));
    }

    private String registerWith(String name, long seconds, String token) {
        return present(thirdPartyRegister(name, seconds)
                .body(
                        "message/sip",
                        handsetRegister("<sip:h@10.0.0.1>", string("mcptt-access-token", token))
                                .octets()));
    }

    @Test
    void theTokenNamesTheUserInRegisterAndInPublishAndAListedIdentityAloneDoesNot() throws Exception {
        bootWithKeyFile();
        register("alice");
        assertThat(expectRefusal(invite("alice", "bob"))).isEqualTo("404/141");
        assertThat(expectRefusal(publish("alice", "manual", ""))).isEqualTo("404/141");
        assertThat(registerWith("alice", 600, token(ONE, HEADER, CLAIMS.replace("bob", "carol"))))
                .isEqualTo("200");
        assertThat(publishWith(token(
                        ONE, HEADER, CLAIMS.replace("\"openid 3gpp:mc:ptt_service\"", "[\"3gpp:mcptt:ptt_server\"]"))))
                .isEqualTo("200");
        SipRequest invite = callBusyCallee(invite("alice", "bob"));
        assertThat(invite.uri() + " " + mode(invite)).isEqualTo(impu("shared-radio") + " Answer-Mode: Auto");
        assertThat(Text.bodyOf(invite)).contains(uri("mcptt-calling-user-id", id("carol")));
        publishSetting("shared-radio", "manual");
        assertThat(registerWith("alice", 0, "expired")).isEqualTo("200");
        assertThat(expectRefusal(invite("alice", "bob"))).isEqualTo("404/141");
    }

    @Test
    void aTokenNeedsNoIssuerAndItsMcpttIdNoScheme() throws Exception {
        bootWithKeyFile();
        String withoutIssuer = CLAIMS.replace("\"iss\":\"https://id.example.org\",", "");
        assertThat(registerWith("bob", 600, token(ONE, HEADER, withoutIssuer))).isEqualTo("200");
        assertThat(registerWith("alice", 600, token(ONE, HEADER, CLAIMS.replace("sip:bob", "carol"))))
                .isEqualTo("200");
        assertThat(Text.bodyOf(callBusyCallee(invite("alice", "bob"))))
                .contains(uri("mcptt-calling-user-id", id("carol")));

        assertThat(publishWith(token(TWO, HEADER, withoutIssuer))).isEqualTo("403/101");
        assertThat(publishWith(token(ONE, HEADER, CLAIMS.replace("https://id.example.org", ""))))
                .isEqualTo("403/101");
        assertThat(publishWith(token(ONE, HEADER, CLAIMS.replace("sip:bob@mcptt.example.org", "bob@example.net"))))
                .isEqualTo("403/101");
    }

    @Test
    void everyKindOfBadTokenGets101AndBindsNothing() throws Exception {
        bootWithKeyFile();
        String hmac = unsigned("{\"alg\":\"HS256\"}", CLAIMS);
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(ONE.getPublic().getEncoded(), "HmacSHA256"));
        List<String> bad = List.of(
                "nonsense",
                unsigned("{\"alg\":\"none\"}", CLAIMS) + ".",
                unsigned(HEADER, CLAIMS) + ".ZXhhbXBsZQ",
                hmac + "." + base64(mac.doFinal(hmac.getBytes(UTF_8))),
                token(TWO, HEADER, CLAIMS),
                token(ONE, HEADER, CLAIMS.replace("id.example.org", "id.example.net")),
                token(ONE, HEADER, CLAIMS.replace("4102444800", "1000000000")),
                token(ONE, HEADER, CLAIMS.replace("\"exp\"", "\"iat\"")),
                token(ONE, HEADER, CLAIMS.replace("\"exp\"", "\"nbf\":4102444000,\"exp\"")),
                token(ONE, HEADER, CLAIMS.replace("ptt_service", "ptt_service_2")),
                token(ONE, HEADER, CLAIMS.replace("mcptt_id", "sub")),
                token(ONE, HEADER, CLAIMS.replace("bob", "nobody")));
        for (String token : bad) {
            assertThat(publishWith(token) + " " + registerWith("bob", 600, token))
                    .as("token %d", bad.indexOf(token))
                    .isEqualTo("403/101 403/101");
        }
        assertThat(application.status().registeredUsers()).isZero();
    }

    @Test
    void aNewKeyAtTheJwksAddressIsFoundAndTheOldOneIsDropped() throws Exception {
        AtomicReference<String> published = new AtomicReference<>(keySet("one", ONE));
        HttpServer identityServer = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        identityServer.createContext("/", exchange -> {
            try (exchange) {
                exchange.sendResponseHeaders(200, 0);
                exchange.getResponseBody().write(published.get().getBytes(UTF_8));
            }
        });
        identityServer.start();
        try {
            boot(CORE + "tokens: {issuer: 'https://id.example.org', jwks: 'http://127.0.0.1:"
                    + identityServer.getAddress().getPort() + "/keys'}");
            assertThat(publishWith(token(ONE, HEADER, CLAIMS))).isEqualTo("200");
            published.set(keySet("two", TWO));
            assertThat(publishWith(token(TWO, HEADER.replace("one", "two"), CLAIMS)))
                    .isEqualTo("200");
            assertThat(publishWith(token(ONE, HEADER, CLAIMS))).isEqualTo("403/101");
        } finally {
            identityServer.stop(0);
        }
        assertThat(publishWith(token(TWO, HEADER.replace("one", "two"), CLAIMS)))
                .isEqualTo("200");
    }
}
