package org.mcptt.server.sip;

import java.time.Instant;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.profile.UserDirectory;
import org.mcptt.server.identity.registry.Device;
import org.mcptt.server.identity.registry.Registry;
import org.mcptt.server.identity.trust.RequestOrigin;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.body.McpttInfo;

/** From a proved sender to its user. */
public final class SenderResolver {
    /** One of our users, and the device that the request is from. */
    public record Sender(User user, Device device) {}

    private final Registry registry;
    private final UserDirectory directory;

    public SenderResolver(Registry registry, UserDirectory directory) {
        this.registry = registry;
        this.directory = directory;
    }

    /** The MCPTT ID comes from the binding, never from the request. Throws the 404/141. */
    public Sender resolve(RequestOrigin.Client client, McpttInfo info, Instant now) {
        return registry.device(
                        client.publicIdentities(),
                        info.get(McpttInfo.Element.CLIENT_ID).orElse(""),
                        now)
                .flatMap(device -> directory.user(device.binding().userId()).map(user -> new Sender(user, device)))
                .orElseThrow(() -> unknown(client));
    }

    /** The calling user that a partner names. Throws the 403 unless it is the partner's own. */
    static String partnerUserId(RequestOrigin.PartnerSystem partnerSystem, McpttInfo info) {
        return info.identity(McpttInfo.Element.CALLING_USER_ID)
                .filter(id -> partnerSystem.partners().stream().anyMatch(partner -> partner.owns(id)))
                .orElseThrow(() -> Refusal.explained(403, "the calling user does not belong to the partner system"));
    }

    static Refusal unknown(RequestOrigin.Client client) {
        return McpttWarning.UNKNOWN_USER.because(
                client.publicIdentities().isEmpty()
                        ? "the request has no P-Asserted-Identity"
                        : String.join(" or ", client.publicIdentities()) + " is not registered as a user");
    }
}
