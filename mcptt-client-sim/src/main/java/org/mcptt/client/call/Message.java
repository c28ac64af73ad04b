package org.mcptt.client.call;

import java.util.stream.Stream;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.McpttInfo.Element;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.transaction.ServerTransaction;

/**
 * Wraps an incoming SIP MESSAGE that belongs to a service (TS 24.379 11.1.5 to 11.1.9).
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class Message {
    private final ServerTransaction transaction;
    private final McpttInfo info;

    Message(ServerTransaction transaction) {
        this.transaction = transaction;
        this.info = Bodies.of(transaction.request()).mcpttInfo();
    }

    String type() {
        return info.get(Element.REQUEST_TYPE)
                .or(() -> info.get(Element.RESPONSE_TYPE))
                .orElse("");
    }

    public McpttInfo info() {
        return info;
    }

    /** Returns the sender's MCPTT ID. Throws {@link BadMessageException} if it is missing. */
    public String sender() {
        return identity(Element.CALLING_USER_ID);
    }

    /** Returns the URI in the first of these elements that has one. Throws {@link BadMessageException} if none has. */
    public String identity(Element... elements) {
        return Stream.of(elements)
                .flatMap(element -> info.identity(element).stream())
                .findFirst()
                .orElseThrow(() -> new BadMessageException(elements[0] + " is missing, or is not a URI"));
    }

    /** Sends the 200 response. A handler needs to call this only if it goes on to send requests of its own. */
    public void acknowledge() {
        transaction.respond(SipResponse.of(200));
    }
}
