package org.mcptt.client.access;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.transport.Hop;

/**
 * Holds a client's identities, its credentials and the address of its server.
 *
 * <p>Internal: this type is not part of the client's API.
 *
 * @param imsDomain the registrar's domain
 * @param server the registrar and outbound proxy
 * @param keepAlive the interval between keep-alives on the SIP flow
 * @param refresh the maximum interval between PUBLISH requests, which detect that the server has lost the registration
 */
public record Account(
        String mcpttId,
        Uri publicIdentity,
        String serviceIdentity,
        String imsDomain,
        String clientId,
        @Nullable String password,
        @Nullable String token,
        TokenIn tokenIn,
        Hop server,
        Duration keepAlive,
        Duration refresh) {

    Optional<String> tokenFor(TokenIn request) {
        return Optional.ofNullable(token).filter(present -> tokenIn == request || tokenIn == TokenIn.BOTH);
    }

    /** Returns the mcptt-info elements that every request of this client carries. */
    public McpttInfo info() {
        return McpttInfo.EMPTY.with(McpttInfo.Element.CLIENT_ID, clientId);
    }

    /** Leaves out the password and the token. */
    @Override
    public String toString() {
        return mcpttId + " at " + server;
    }
}
