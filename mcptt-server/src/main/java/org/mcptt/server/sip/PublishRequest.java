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
 * What every PUBLISH says, whatever its event (RFC 3903 6).
 *
 * @param ifMatch the entity tag that it refreshes, modifies or removes
 * @param entityTag the tag that its success gives
 */
public record PublishRequest(
        RequestOrigin.Client client,
        Bodies bodies,
        McpttInfo info,
        Optional<String> ifMatch,
        long seconds,
        String entityTag) {
    /** Throws the challenge or the refusal. */
    public static PublishRequest read(ServerTransaction transaction, TrustPolicy trust, long usualSeconds) {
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
                request.expires().orElse(usualSeconds),
                Tokens.next());
    }

    public boolean removes() {
        return seconds == 0;
    }

    public SipResponse success() {
        return SipResponse.of(200).with(Headers.of("SIP-ETag", entityTag, "Expires", String.valueOf(seconds)));
    }
}
