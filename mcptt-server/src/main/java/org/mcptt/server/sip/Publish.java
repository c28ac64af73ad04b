package org.mcptt.server.sip;

import java.util.List;
import java.util.Optional;
import org.mcptt.server.trust.Origin;
import org.mcptt.server.trust.Trust;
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
record Publish(
        Origin.Client client, Bodies bodies, McpttInfo info, Optional<String> ifMatch, long seconds, String entityTag) {
    /** Throws the challenge or the refusal. */
    static Publish read(ServerTransaction transaction, Trust trust, long usualSeconds) {
        SipRequest request = transaction.request();
        Origin.Client client = trust.client(request, transaction.source(), Serving.now(transaction));
        Bodies bodies = Bodies.of(request);
        McpttInfo info = Serving.plainInfo(bodies);
        List<String> tags = request.headers().items("SIP-If-Match");
        if (tags.size() > 1) {
            throw new BadMessageException("SIP-If-Match has more than one entity tag");
        }
        return new Publish(
                client,
                bodies,
                info,
                request.header("SIP-If-Match").map(Syntax::unquote),
                request.expires().orElse(usualSeconds),
                Tokens.next());
    }

    boolean removes() {
        return seconds == 0;
    }

    SipResponse success() {
        return SipResponse.of(200).with(Headers.of("SIP-ETag", entityTag, "Expires", String.valueOf(seconds)));
    }
}
