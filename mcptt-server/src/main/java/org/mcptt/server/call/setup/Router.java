package org.mcptt.server.call.setup;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.profile.UserDirectory;
import org.mcptt.server.identity.registry.Binding;
import org.mcptt.server.identity.registry.Device;
import org.mcptt.server.identity.registry.Registry;
import org.mcptt.server.identity.trust.Partner;
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.message.Uri;

/**
 * Resolves an MCPTT ID or a functional alias for routing: which system serves it and, for one of our own users, which
 * device receives the calls.
 */
public final class Router {
    private final UserDirectory directory;
    private final Registry registry;
    private final List<Partner> partners;

    public Router(UserDirectory directory, Registry registry, List<Partner> partners) {
        this.directory = directory;
        this.registry = registry;
        this.partners = partners;
    }

    /** Returns the partner system that serves an MCPTT ID. It is always empty for one of our own users. */
    public Optional<Partner> partnerOf(String id) {
        return directory.user(id).isPresent()
                ? Optional.empty()
                : partners.stream().filter(partner -> partner.owns(id)).findFirst();
    }

    /** Returns the partner system that owns a functional alias. It is always empty for one of our own aliases. */
    public Optional<Partner> ownerOfAlias(String id) {
        return directory.alias(id).isPresent()
                ? Optional.empty()
                : partners.stream().filter(partner -> partner.ownsAlias(id)).findFirst();
    }

    /**
     * Returns whether the ID is certainly a functional alias. If a partner keeps aliases and users in one domain, its
     * IDs could be either, and the result is false.
     */
    public boolean isAlias(String id) {
        return directory.alias(id).isPresent()
                || (directory.user(id).isEmpty()
                        && ownerOfAlias(id).isPresent()
                        && partnerOf(id).isEmpty());
    }

    /** Throws a 404 {@link Refusal} unless the ID is one of our users, an alias, or served by a partner system. */
    public void requireKnown(String id) {
        if (!isAlias(id) && partnerOf(id).isEmpty()) {
            user(id);
        }
    }

    public Optional<User> find(String id) {
        return directory.user(id);
    }

    /** Returns one of our own users, or throws a 404 {@link Refusal}. */
    public User user(String id) {
        return directory.user(id).orElseThrow(() -> Refusal.bare(404, "no user has the MCPTT ID " + id));
    }

    /**
     * Returns the device that receives the user's calls. If the user has a designated device, only that one is
     * considered; otherwise it is the one that registered last.
     */
    public Optional<Device> deviceOf(User user, Instant now) {
        String designated = user.designatedDevice();
        List<Device> devices = registry.devices(user.id(), now);
        if (designated == null) {
            return last(devices, any -> true);
        }
        List<String> names = Uri.tryParse(designated).map(directory::namesOf).orElse(List.of());
        // Devices may share an implicit registration set, so one that registered under the identity itself comes first.
        return last(
                        devices,
                        device -> designated.equalsIgnoreCase(device.binding().clientId())
                                || Uri.tryParse(device.target())
                                        .map(Uri::addressOfRecord)
                                        .filter(names::contains)
                                        .isPresent())
                .or(() -> last(devices, device -> names.stream().anyMatch(device::hasIdentity)));
    }

    /** Returns the device of exactly this binding, or empty if the binding has ended. */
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

    private static Optional<Device> last(List<Device> devices, Predicate<Device> wanted) {
        return devices.stream().filter(wanted).reduce((earlier, later) -> later);
    }
}
