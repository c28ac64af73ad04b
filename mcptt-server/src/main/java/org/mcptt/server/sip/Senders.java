package org.mcptt.server.sip;

import java.time.Instant;
import org.mcptt.server.refusal.McpttWarning;
import org.mcptt.server.refusal.Refusal;
import org.mcptt.server.registry.Registry;
import org.mcptt.server.trust.Origin;
import org.mcptt.server.user.Directory;
import org.mcptt.server.user.User;
import org.mcptt.sip.body.McpttInfo;

/** From a proved sender to its user. */
public final class Senders {
    private final Registry registry;
    private final Directory directory;

    public Senders(Registry registry, Directory directory) {
        this.registry = registry;
        this.directory = directory;
    }

    /** The MCPTT ID comes from the binding, never from the request. Throws the 404/141. */
    User user(Origin.Client client, McpttInfo info, Instant now) {
        return registry.binding(
                        client.publicIdentities(),
                        info.get(McpttInfo.Element.CLIENT_ID).orElse(""),
                        now)
                .flatMap(binding -> directory.user(binding.userId()))
                .orElseThrow(() -> unknown(client));
    }

    static Refusal unknown(Origin.Client client) {
        return McpttWarning.UNKNOWN_USER.because(
                client.publicIdentities().isEmpty()
                        ? "the request has no P-Asserted-Identity"
                        : String.join(" or ", client.publicIdentities()) + " is not registered as a user");
    }
}
