package org.mcptt.server.call.setup;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.profile.UserDirectory;
import org.mcptt.server.identity.registry.Binding;
import org.mcptt.server.identity.registry.Device;
import org.mcptt.server.identity.registry.Registry;
import org.mcptt.server.identity.trust.Partner;
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.message.Uri;

/** Finds users and their devices. */
public final class Router {
    private final UserDirectory directory;
    private final Registry registry;
    private final List<Partner> partners;

    public Router(UserDirectory directory, Registry registry, List<Partner> partners) {
        this.directory = directory;
        this.registry = registry;
        this.partners = partners;
    }

    /** The partner that serves an MCPTT ID, unless it is one of our own users'. */
    public Optional<Partner> partnerOf(String id) {
        return directory.user(id).isPresent()
                ? Optional.empty()
                : partners.stream().filter(partner -> partner.owns(id)).findFirst();
    }

    /** The partner that owns an alias, unless it is one of our own. */
    public Optional<Partner> ownerOfAlias(String id) {
        return directory.alias(id).isPresent()
                ? Optional.empty()
                : partners.stream().filter(partner -> partner.ownsAlias(id)).findFirst();
    }

    /** Whether an ID is sure to be an alias. A partner may keep aliases and users in one domain. */
    public boolean isAlias(String id) {
        return directory.alias(id).isPresent()
                || (directory.user(id).isEmpty()
                        && ownerOfAlias(id).isPresent()
                        && partnerOf(id).isEmpty());
    }

    /** Throws the 404 unless the ID could be called. */
    public void requireKnown(String id) {
        if (!isAlias(id) && partnerOf(id).isEmpty()) {
            user(id);
        }
    }

    public Optional<User> find(String id) {
        return directory.user(id);
    }

    /** Throws the 404. */
    public User user(String id) {
        return directory.user(id).orElseThrow(() -> Refusal.bare(404, "no user has the MCPTT ID " + id));
    }

    /** The designated device alone, or with none designated, the one that registered last. */
    public Optional<Device> deviceOf(User user, Instant now) {
        String designated = user.designatedDevice();
        return registry.devices(user.id(), now).stream()
                .filter(device -> designated == null || designates(designated, device.binding()))
                .reduce((earlier, later) -> later);
    }

    /** That very client, if it is still bound. */
    public Optional<Device> deviceOf(Binding binding, Instant now) {
        return registry.devices(binding.userId(), now).stream()
                .filter(device -> device.binding().isSameAs(binding))
                .findFirst();
    }

    public static Refusal unreachable(User user) {
        return Refusal.bare(
                404,
                user.designatedDevice() == null
                        ? "the callee is not registered"
                        : "the callee's designated device, " + user.designatedDevice() + ", is not registered");
    }

    private static boolean designates(String name, Binding binding) {
        return name.equalsIgnoreCase(binding.clientId())
                || Uri.tryParse(name)
                        .filter(uri -> uri.addressOfRecord().equals(binding.publicIdentity()))
                        .isPresent();
    }
}
