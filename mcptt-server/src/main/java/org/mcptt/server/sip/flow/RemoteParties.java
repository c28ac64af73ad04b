package org.mcptt.server.sip.flow;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.identity.registry.Binding;
import org.mcptt.server.identity.registry.Device;
import org.mcptt.server.identity.registry.Registry;
import org.mcptt.server.identity.trust.RequestOrigin;
import org.mcptt.server.identity.trust.TrustPolicy;
import org.mcptt.sip.dialog.Dialog;
import org.mcptt.sip.dialog.LocalParty;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transaction.ServerTransaction;
import org.mcptt.sip.transaction.SipStack;
import org.mcptt.sip.transport.Flow;
import org.mcptt.sip.transport.Link;

/**
 * Creates the {@link RemoteParty} of each dialog, and tells the dialogs of directly attached handsets when their users
 * register. Thread-safe.
 */
public final class RemoteParties {
    private final Map<String, List<HandsetFlow>> byUser = new ConcurrentHashMap<>();
    private final SipStack stack;
    private final TrustPolicy trust;
    private final Registry registry;
    private final Supplier<Instant> clock;

    public RemoteParties(SipStack stack, TrustPolicy trust, Registry registry, Supplier<Instant> clock) {
        this.stack = stack;
        this.trust = trust;
        this.registry = registry;
        this.clock = clock;
        if (!trust.hasCore()) {
            registry.watchRegistrations(this::registered);
        }
    }

    /**
     * Tells the user's dialogs, once every thread has run what it had queued. One of them has the 200 to the REGISTER, which
     * the handset must get before a request that was waiting for it.
     */
    private void registered(String userId) {
        if (!of(userId).isEmpty()) {
            var unused = CompletableFuture.allOf(stack.endpoints().stream()
                            .map(endpoint -> CompletableFuture.runAsync(() -> {}, endpoint.scheduler()))
                            .toArray(CompletableFuture<?>[]::new))
                    .thenRun(() -> of(userId).forEach(HandsetFlow::notifyWatchers));
        }
    }

    /** Returns a party that does not move, whose requests come from the sources that {@code trusts} accepts. */
    public static RemoteParty fixed(Predicate<Link> trusts) {
        return contact -> new LocalParty(contact, trusts);
    }

    /** Returns the sender of a request that creates a dialog. {@code userId} is its user, if it is a client. */
    public RemoteParty sender(ServerTransaction transaction, RequestOrigin origin, String userId) {
        SipRequest request = transaction.request();
        if (!(origin instanceof RequestOrigin.Client client)
                || client.address() == null
                || request.headers().items("Via").size() > 1
                || request.header("Record-Route").isPresent()) {
            return fixed(origin.trusts());
        }
        String identity = client.publicIdentities().get(0);
        Flow flow = Flow.toUserAgent(request, transaction.source());
        String instance = request.contact()
                .flatMap(contact -> contact.parameters().get("+sip.instance"))
                .orElse("");
        List<Device> devices = devices(userId);
        List<Device> named = under(client.publicIdentities(), devices);
        Device own = newest(named, device -> DeviceTracker.isOn(device, flow))
                .or(() -> newest(devices, device -> DeviceTracker.isOn(device, flow)))
                .or(() -> newest(
                        named,
                        device -> !instance.isEmpty()
                                && device.registration().instance().equalsIgnoreCase(instance)))
                .or(() -> newest(named, device -> hasSameVia(device, flow)))
                .or(() -> newest(named, device -> named.size() == 1))
                .orElse(null);
        return new HandsetFlow(
                this,
                transaction.endpoint().scheduler(),
                userId,
                identity,
                new DeviceTracker(identity, devices, own),
                flow,
                transaction.source());
    }

    /** Returns a device that we invite, or empty if it is behind a core or a proxy. */
    public Optional<RemoteParty> callee(Device device, Scheduler owner) {
        String userId = device.binding().userId();
        String identity = device.binding().publicIdentity();
        return DeviceTracker.flowOf(device).filter(flow -> !trust.hasCore()).map(flow -> {
            // The device comes from an earlier look at the registry, and may have registered again since.
            List<Device> known = Stream.concat(
                            devices(userId).stream().filter(other -> !other.isSameAs(device)), Stream.of(device))
                    .toList();
            return new HandsetFlow(
                    this, owner, userId, identity, new DeviceTracker(identity, known, device), flow, null);
        });
    }

    /** Returns the party of a dialog that was taken over from another member, with its binding if that is known. */
    public RemoteParty resumed(Dialog dialog, String userId, @Nullable Binding binding, Scheduler owner) {
        Flow flow = dialog.flow();
        List<Device> devices = devices(userId);
        List<Device> named = binding == null ? devices : under(List.of(binding.publicIdentity()), devices);
        Device own = newest(named, device -> DeviceTracker.isOn(device, flow))
                .or(() -> newest(named, device -> binding != null && binding.isSameAs(device.binding())))
                .or(() -> newest(named, device -> hasSameVia(device, flow)))
                .or(() -> newest(
                        named,
                        device -> named.size() == 1
                                && (binding == null || binding.clientId().isEmpty())))
                .orElse(null);
        Binding known = own != null ? own.binding() : binding;
        if (known == null
                || trust.hasCore()
                || !dialog.routeSet().isEmpty()
                || !DeviceTracker.leadsToASource(flow)
                || (own != null && DeviceTracker.flowOf(own).isEmpty())) {
            return fixed(trust.inDialogWith(userId, flow.hop()));
        }
        String identity = known.publicIdentity();
        return new HandsetFlow(this, owner, userId, identity, new DeviceTracker(identity, devices, own), flow, null);
    }

    List<Device> devices(String userId) {
        return registry.devices(userId, clock.get());
    }

    void authenticate(SipRequest request, Link source, String identity) {
        trust.authenticate(request, source.remote().getAddress(), identity, clock.get());
    }

    List<HandsetFlow> of(String userId) {
        return byUser.getOrDefault(userId, List.of());
    }

    void add(HandsetFlow flow) {
        byUser.merge(
                flow.userId,
                List.of(flow),
                (old, one) -> Stream.concat(old.stream(), one.stream()).toList());
    }

    void remove(HandsetFlow flow) {
        byUser.computeIfPresent(flow.userId, (userId, all) -> {
            List<HandsetFlow> left =
                    all.stream().filter(other -> !other.equals(flow)).toList();
            return left.isEmpty() ? null : left;
        });
    }

    private static boolean hasSameVia(Device device, Flow flow) {
        return DeviceTracker.flowOf(device)
                .filter(registered -> registered.host().equals(flow.host())
                        && registered.port() == flow.port()
                        && registered.hop().host().equals(flow.hop().host()))
                .isPresent();
    }

    private static List<Device> under(List<String> identities, List<Device> devices) {
        return devices.stream()
                .filter(device -> identities.contains(device.binding().publicIdentity()))
                .toList();
    }

    private static Optional<Device> newest(List<Device> devices, Predicate<Device> wanted) {
        return devices.stream().filter(wanted).reduce((older, newer) -> newer);
    }
}
