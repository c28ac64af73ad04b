package org.mcptt.sip.digest;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.transport.Addresses;

/** Tests digest authentication between the client and the server, including replay and password guessing. */
class DigestTest {
    private static final Instant NOW = Instant.parse("2030-01-01T00:00:00Z");
    private static final InetAddress HERE = Addresses.parse("127.0.0.1");
    private static final InetAddress THERE = Addresses.parse("127.0.0.2");
    private static final SipRequest REQUEST =
            SipRequest.outOfDialog("REGISTER", "sip:example.org", "sip:a@b", "sip:a@b", "1");

    private DigestServer server = new DigestServer("example.org");
    private DigestServer.Account account = new DigestServer.Account("a"::equals, "pä\"ss");

    private SipResponse verify(SipRequest request, InetAddress source, Instant now) {
        try {
            server.verify(request, source, "sip:a@b", Optional.of(account), now);
            return SipResponse.of(200);
        } catch (BadMessageException refusal) {
            return refusal.toResponse("test");
        }
    }

    private SipRequest signed(DigestClient client, InetAddress source) {
        return client.answer(REQUEST, verify(REQUEST, source, NOW)).orElseThrow();
    }

    @Test
    void theExampleOfRfc2617() {
        Digest digest = Digest.parse(
                        "Digest username=\"Mufasa\", realm=\"testrealm@host.com\", nonce=\"dcd98b7102dd2f0e8b11d0f600bfb0c093\","
                                + " uri=\"/dir/index.html\", qop=auth, nc=00000001, cnonce=\"0a4f113b\"")
                .orElseThrow();
        assertThat(digest.response("GET", "Circle Of Life")).isEqualTo("6629fae49393a05397450978507c4ef1");
    }

    @Test
    void credentialsCountOnceButMayOvertakeEachOther() {
        DigestClient client = new DigestClient("a", "pä\"ss");
        SipRequest first = signed(client, HERE);
        SipRequest second = client.authorize(REQUEST);
        assertThat(Stream.of(second, first, first, second)
                        .map(request -> verify(request, HERE, NOW).status()))
                .containsExactly(200, 200, 401, 401);
    }

    @Test
    void aNonceIsGoodOnlyAtItsAddressAndForFiveMinutes() {
        SipRequest request = signed(new DigestClient("a", "pä\"ss"), HERE);
        assertThat(verify(request, THERE, NOW).status()).isEqualTo(401);
        assertThat(verify(request, HERE, NOW.plusSeconds(301)).required("WWW-Authenticate"))
                .contains("stale=true");
        assertThat(verify(request, HERE, NOW.plusSeconds(300)).status()).isEqualTo(200);
    }

    @Test
    void aHashStandsInForThePasswordButIsNoPasswordItself() {
        // This is H(A1) for the example in RFC 2617 3.5.
        String hash = "939e7578ed9e3c518a452acee763bce9";
        server = new DigestServer("testrealm@host.com");
        account = new DigestServer.Account("Mufasa"::equals, null, List.of("0".repeat(32), hash));
        assertThat(Stream.of("Circle Of Life", hash, "")
                        .map(password -> verify(signed(new DigestClient("Mufasa", password), HERE), HERE, NOW)
                                .status()))
                .containsExactly(200, 403, 403);
    }

    @Test
    void anotherUserNameIsRefused() {
        assertThat(verify(signed(new DigestClient("b", "pä\"ss"), HERE), HERE, NOW)
                        .status())
                .isEqualTo(403);
    }

    @Test
    void guessingIsSlowedForTheGuesserAlone() {
        for (int i = 0; i < 5; i++) {
            assertThat(verify(signed(new DigestClient("a", "guess"), THERE), THERE, NOW)
                            .header("Retry-After"))
                    .isEmpty();
        }
        DigestClient right = new DigestClient("a", "pä\"ss");
        assertThat(verify(signed(right, THERE), THERE, NOW).header("Retry-After"))
                .isPresent();
        assertThat(verify(signed(right, HERE), HERE, NOW).status()).isEqualTo(200);
        assertThat(verify(signed(right, THERE), THERE, NOW.plusSeconds(2)).status())
                .isEqualTo(200);
    }
}
