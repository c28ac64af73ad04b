package org.mcptt.server.sip;

import java.time.Instant;
import org.mcptt.server.refusal.McpttWarning;
import org.mcptt.server.refusal.Refusal;
import org.mcptt.server.registry.Device;
import org.mcptt.server.registry.Registry;
import org.mcptt.server.trust.Origin;
import org.mcptt.server.user.Directory;
import org.mcptt.server.user.User;
import org.mcptt.sip.body.McpttInfo;

/** From a proved sender to its user. */
public final class Senders {
    /** One of our users, and the device that the request is from. */
    public record Sender(User user, Device device) {}

    private final Registry registry;
    private final Directory directory;

    public Senders(Registry registry, Directory directory) {
        this.registry = registry;
        this.directory = directory;
    }

    /** The MCPTT ID comes from the binding, never from the request. Throws the 404/141. */
    public Sender of(Origin.Client client, McpttInfo info, Instant now) {
        return registry.device(
                        client.publicIdentities(),
                        info.get(McpttInfo.Element.CLIENT_ID).orElse(""),
                        now)
                .flatMap(device -> directory.user(device.binding().userId()).map(user -> new Sender(user, device)))
                .orElseThrow(() -> unknown(client));
    }

    /** The calling user that a partner names. Throws the 403 unless it is the partner's own. */
    static String partnersUser(Origin.Neighbour neighbour, McpttInfo info) {
        return info.identity(McpttInfo.Element.CALLING_USER_ID)
                .filter(id -> neighbour.partners().stream().anyMatch(partner -> partner.owns(id)))
                .orElseThrow(() -> Refusal.explained(403, "the calling user does not belong to the partner system"));
    }

    static Refusal unknown(Origin.Client client) {
        return McpttWarning.UNKNOWN_USER.because(
                client.publicIdentities().isEmpty()
                        ? "the request has no P-Asserted-Identity"
                        : String.join(" or ", client.publicIdentities()) + " is not registered as a user");
    }
}
