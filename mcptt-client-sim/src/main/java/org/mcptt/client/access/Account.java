package org.mcptt.client.access;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.transport.Hop;

/**
 * Who a client is, and where its service is.
 *
 * @param imsDomain the registrar's domain
 * @param server the registrar and outbound proxy
 * @param keepAlive the pause between keep-alives on the SIP flow
 * @param refresh the longest pause between PUBLISH requests, which show whether the server still knows us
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

    /** What every mcptt-info of ours has. */
    public McpttInfo info() {
        return McpttInfo.EMPTY.with(McpttInfo.Element.CLIENT_ID, clientId);
    }

    /** Without the secrets. */
    @Override
    public String toString() {
        return mcpttId + " at " + server;
    }
}
