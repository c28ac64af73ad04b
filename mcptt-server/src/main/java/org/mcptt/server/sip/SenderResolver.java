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

/** Finds the MCPTT user and the device behind an authenticated request, from the sender's public identity. */
public final class SenderResolver {
    /** One of our users, and the device that sent the request. */
    public record Sender(User user, Device device) {}

    private final Registry registry;
    private final UserDirectory directory;

    public SenderResolver(Registry registry, UserDirectory directory) {
        this.registry = registry;
        this.directory = directory;
    }

    /**
     * Returns the sender, or throws a 404/141 {@link Refusal}. The MCPTT ID comes from the binding that service
     * authorisation created, never from the request.
     */
    public Sender resolve(RequestOrigin.Client client, McpttInfo info, Instant now) {
        return registry.device(
                        client.publicIdentities(),
                        info.get(McpttInfo.Element.CLIENT_ID).orElse(""),
                        now)
                .flatMap(device -> directory.user(device.binding().userId()).map(user -> new Sender(user, device)))
                .orElseThrow(() -> unknown(client));
    }

    /**
     * Returns the calling user that a partner system names. Throws a 403 {@link Refusal} unless that user belongs to
     * the partner.
     */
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
