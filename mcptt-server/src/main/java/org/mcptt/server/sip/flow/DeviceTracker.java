package org.mcptt.server.sip.flow;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.identity.registry.Device;
import org.mcptt.server.identity.registry.Registration;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.Flow;

/**
 * Finds one device among a user's registrations as they change. A registration is that device's if it has the same instance
 * ID, client ID, Contact or Call-ID. A device with none of these in common cannot be told from a second one, so its new
 * registration is only a candidate, until the old one is removed or the candidate shows that it knows a dialog.
 */
final class DeviceTracker {
    private final String identity;
    private List<Device> known;
    private @Nullable Device own;
    private @Nullable Device candidate;
    /** The flows that were registered while the device's own was known to be in use. */
    private List<Flow> coexisting;

    /** {@code own} is the device among the user's {@code devices}, or null if it has no registration. */
    DeviceTracker(String identity, List<Device> devices, @Nullable Device own) {
        this.identity = own == null ? identity : own.binding().publicIdentity();
        this.known = devices;
        this.own = own;
        this.coexisting = flowsOf(devices);
    }

    /** Returns the flow on which the device registered, unless it registered through a proxy. */
    static Optional<Flow> flowOf(@Nullable Device device) {
        return Optional.ofNullable(device)
                .map(Device::registration)
                .filter(registration -> registration.path().isEmpty())
                .flatMap(registration -> Optional.ofNullable(registration.flow())
                        .filter(DeviceTracker::leadsToASource)
                        .map(flow -> flow.reconnectingTo(Uri.parse(registration.contact()))));
    }

    /** A flow back to the source of a request has an IP address and a fixed transport. */
    static boolean leadsToASource(Flow flow) {
        return flow.hop().pinned() && Addresses.literal(flow.hop().host()).isPresent();
    }

    static boolean isOn(@Nullable Device device, Flow flow) {
        return flowOf(device).filter(flow::isSamePathAs).isPresent();
    }

    @Nullable
    Device own() {
        return own;
    }

    @Nullable
    Device candidate() {
        return candidate;
    }

    /** Takes the user's current devices, and returns whether this device has registered since the last call. */
    boolean update(List<Device> devices) {
        List<Device> fresh = new ArrayList<>(devices);
        fresh.removeIf(device -> isAmong(device, known) || flowOf(device).isEmpty() || isOther(device));
        known = devices;
        boolean registered = false;
        for (Device device : fresh) {
            if (isSame(device)) {
                adopt(device);
                registered = true;
            }
        }
        for (Device device : fresh) {
            if (coexisting.stream().noneMatch(flow -> isOn(device, flow))) {
                candidate = device;
            }
        }
        if (candidate != null && !isAmong(candidate, devices)) {
            candidate = null;
        }
        if (candidate != null && own != null && !isAmong(own, devices)) {
            adopt(candidate);
            return true;
        }
        // A PUBLISH changes the binding, for example by giving it a client ID.
        own = devices.stream()
                .filter(device -> own != null && device.registration().equals(own.registration()))
                .findFirst()
                .orElse(own);
        return registered;
    }

    /** Records that the device has been found on this flow. */
    void foundOn(Flow flow) {
        if (candidate != null && isOn(candidate, flow)) {
            adopt(candidate);
        }
    }

    /** Returns whether this flow, or this {@code +sip.instance} if it is not empty, belongs to another device. */
    boolean isOtherDevice(Flow flow, String instance) {
        String ownInstance = own == null ? "" : own.registration().instance();
        if (!instance.isEmpty() && !ownInstance.isEmpty()) {
            return !instance.equalsIgnoreCase(ownInstance);
        }
        List<Device> there = known.stream().filter(device -> isOn(device, flow)).toList();
        return !there.isEmpty() && there.stream().allMatch(this::isOther);
    }

    private void adopt(Device device) {
        own = device;
        candidate = null;
        coexisting = flowsOf(known);
    }

    private boolean isOther(Device device) {
        if (!device.binding().publicIdentity().equals(identity)) {
            return true;
        }
        if (own == null) {
            return false;
        }
        String instance = own.registration().instance();
        String clientId = own.binding().clientId();
        return !instance.equalsIgnoreCase(device.registration().instance())
                || (instance.isEmpty()
                        && !clientId.isEmpty()
                        && !device.binding().clientId().isEmpty()
                        && !clientId.equals(device.binding().clientId()));
    }

    /** The device must not be {@linkplain #isOther another}, so any instance ID or client ID that both have is equal. */
    private boolean isSame(Device device) {
        if (own == null) {
            return false;
        }
        Registration before = own.registration();
        Registration now = device.registration();
        return !before.instance().isEmpty()
                || (!own.binding().clientId().isEmpty()
                        && !device.binding().clientId().isEmpty())
                || before.contact().equals(now.contact())
                || before.callId().equals(now.callId());
    }

    private static boolean isAmong(Device device, List<Device> devices) {
        return devices.stream().anyMatch(one -> one.registration().equals(device.registration()));
    }

    private static List<Flow> flowsOf(List<Device> devices) {
        return devices.stream().flatMap(device -> flowOf(device).stream()).toList();
    }
}
