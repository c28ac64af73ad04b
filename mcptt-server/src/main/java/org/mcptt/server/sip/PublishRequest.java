package org.mcptt.server.sip;

import java.util.List;
import java.util.Optional;
import org.mcptt.server.identity.trust.RequestOrigin;
import org.mcptt.server.identity.trust.TrustPolicy;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Syntax;
import org.mcptt.sip.message.Tokens;
import org.mcptt.sip.transaction.ServerTransaction;

/**
 * The parts of a PUBLISH request that are common to all event packages (RFC 3903 6).
 *
 * @param ifMatch the entity tag of the publication that the request refreshes, modifies or removes
 * @param seconds the requested lifetime of the publication; zero removes it
 * @param entityTag the new entity tag, which the 200 carries
 */
public record PublishRequest(
        RequestOrigin.Client client,
        Bodies bodies,
        McpttInfo info,
        Optional<String> ifMatch,
        long seconds,
        String entityTag) {
    /** Authenticates the sender and parses the request. An authentication challenge or a refusal is thrown. */
    public static PublishRequest read(ServerTransaction transaction, TrustPolicy trust, long defaultSeconds) {
        SipRequest request = transaction.request();
        RequestOrigin.Client client = trust.client(request, transaction.source(), Requests.now(transaction));
        Bodies bodies = Bodies.of(request);
        McpttInfo info = Requests.plainInfo(bodies);
        List<String> tags = request.headers().items("SIP-If-Match");
        if (tags.size() > 1) {
            throw new BadMessageException("SIP-If-Match has more than one entity tag");
        }
        return new PublishRequest(
                client,
                bodies,
                info,
                request.header("SIP-If-Match").map(Syntax::unquote),
                request.expires().orElse(defaultSeconds),
                Tokens.next());
    }

    public boolean removes() {
        return seconds == 0;
    }

    public SipResponse success() {
        return SipResponse.of(200).with(Headers.of("SIP-ETag", entityTag, "Expires", String.valueOf(seconds)));
    }
}
