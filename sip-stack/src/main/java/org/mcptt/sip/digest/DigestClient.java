package org.mcptt.sip.digest;

import java.util.HexFormat;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Syntax;
import org.mcptt.sip.message.Tokens;

/** Answers digest challenges for one user. It remembers the last challenge, which saves later requests a round trip. */
public final class DigestClient {
    private final String username;
    private final String password;
    private @Nullable Digest challenge;
    private String header = "Authorization";
    private int count;

    public DigestClient(String username, String password) {
        this.username = username;
        this.password = password;
    }

    /** Adds credentials to the request if a challenge has been received before. */
    public SipRequest authorize(SipRequest request) {
        if (challenge == null) {
            return request;
        }
        String value = "Digest username=" + Syntax.quote(username)
                + ", realm=" + Syntax.quote(challenge.get("realm"))
                + ", nonce=" + Syntax.quote(challenge.get("nonce"))
                + ", uri=" + Syntax.quote(request.uri())
                + ", algorithm=MD5";
        if (Syntax.split(challenge.get("qop"), ',').contains("auth")) {
            value +=
                    ", qop=auth, nc=" + HexFormat.of().toHexDigits(++count) + ", cnonce=" + Syntax.quote(Tokens.next());
        }
        if (!challenge.get("opaque").isEmpty()) {
            value += ", opaque=" + Syntax.quote(challenge.get("opaque"));
        }
        String response = Digest.parse(value).orElseThrow().response(request.method(), password);
        return request.withHeaders(request.headers().replace(header, value + ", response=" + Syntax.quote(response)));
    }

    /** Returns the request to send next, or empty unless the response is a challenge that we can answer. */
    public Optional<SipRequest> answer(SipRequest request, SipResponse response) {
        boolean proxy = response.status() == 407;
        Optional<Digest> offered = response.headers().lines(proxy ? "Proxy-Authenticate" : "WWW-Authenticate").stream()
                .flatMap(line -> Digest.parse(line).stream())
                .filter(digest -> digest.get("algorithm").isEmpty()
                        || digest.get("algorithm").equalsIgnoreCase("MD5"))
                .findFirst();
        if (offered.isEmpty() || !(proxy || response.status() == 401)) {
            return Optional.empty();
        }
        challenge = offered.get();
        header = proxy ? "Proxy-Authorization" : "Authorization";
        count = 0;
        return Optional.of(authorize(request.next()));
    }
}
