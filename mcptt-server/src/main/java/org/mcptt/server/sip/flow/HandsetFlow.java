package org.mcptt.server.sip.flow;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.identity.registry.Binding;
import org.mcptt.server.identity.registry.Device;
import org.mcptt.sip.dialog.LocalParty;
import org.mcptt.sip.dialog.MobilePeer;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.Flow;
import org.mcptt.sip.transport.Link;

/**
 * The flow between one dialog and a handset that is attached without a proxy. It moves when the handset proves who it is
 * on another flow: by registering there, or by digest authentication in any of its dialogs. The registry's threads and
 * those of the handset's other dialogs call it too, so its state is guarded by its own lock.
 */
final class HandsetFlow implements RemoteParty, MobilePeer {
    final String userId;
    private final RemoteParties parties;
    private final Scheduler owner;
    private final String identity;
    private final DeviceTracker device;
    private Flow flow;
    /** The source that proved {@link #flow}. Without rport, a handset may send from a port that it does not listen on. */
    private @Nullable Link source;
    /** Whether the handset has left the flow on which it registered, which is then neither used nor trusted. */
    private boolean leftRegistration;

    // These belong to the dialog's thread.
    private final List<Runnable> watchers = new ArrayList<>(2);
    private Consumer<InetAddress> addressListener = address -> {};
    private String reportedHost;

    HandsetFlow(
            RemoteParties parties,
            Scheduler owner,
            String userId,
            String identity,
            DeviceTracker device,
            Flow flow,
            @Nullable Link source) {
        this.parties = parties;
        this.owner = owner;
        this.userId = userId;
        this.identity = identity;
        this.device = device;
        this.flow = flow;
        this.source = source;
        this.reportedHost = flow.hop().host();
    }

    @Override
    public LocalParty localParty(String contact) {
        return new LocalParty(contact, this::trusts).following(this);
    }

    @Override
    public void onAddressChanged(Consumer<InetAddress> listener) {
        addressListener = listener;
        String host = flow().hop().host();
        reportedHost = host;
        listener.accept(Addresses.parse(host));
    }

    @Override
    public synchronized Binding binding(Binding first) {
        update();
        Device own = device.own();
        return own == null ? first : own.binding();
    }

    @Override
    public synchronized Flow flow() {
        update();
        return flow;
    }

    @Override
    public synchronized List<Flow> fallbacks() {
        update();
        return Stream.concat(registeredFlow().stream(), DeviceTracker.flowOf(device.candidate()).stream())
                .filter(other -> !other.isSamePathAs(flow))
                .toList();
    }

    /** A handset may send a long INVITE over TCP, and the rest of the dialog over the UDP flow that it registered on. */
    private synchronized boolean trusts(Link from) {
        update();
        return flow.carries(from)
                || (source != null
                        && source.transport() == from.transport()
                        && source.remote().equals(from.remote()))
                || (flow.isAtHostOf(from)
                        && registeredFlow().filter(one -> one.carries(from)).isPresent());
    }

    @Override
    public void authenticate(SipRequest request, Link from) {
        String instance = request.contact()
                .flatMap(contact -> contact.parameters().get("+sip.instance"))
                .orElse("");
        boolean other;
        synchronized (this) {
            other = device.isOtherDevice(Flow.toUserAgent(request, from), instance);
            if (!other
                    && DeviceTracker.flowOf(device.candidate())
                            .filter(registered -> registered.carries(from))
                            .isPresent()) {
                // The REGISTER on that flow has proved the identity.
                return;
            }
        }
        if (other) {
            throw new BadMessageException(403, "the dialog belongs to another device");
        }
        parties.authenticate(request, from, identity);
    }

    @Override
    public void moveTo(Flow next, Link from) {
        Flow before;
        Device own;
        synchronized (this) {
            before = flow;
            own = device.own();
            move(next, from);
        }
        notifyWatchers();
        parties.of(userId).stream()
                .filter(other -> !other.equals(this))
                .forEach(other -> other.follow(before, own, next, from));
    }

    /** Moves along with another dialog, if that dialog's handset is this one. */
    private synchronized void follow(Flow before, @Nullable Device moved, Flow next, Link from) {
        update();
        Device own = device.own();
        if ((own != null && moved != null) ? own.isSameAs(moved) : flow.isSamePathAs(before)) {
            move(next, from);
            notifyWatchers();
        }
    }

    private void move(Flow next, Link from) {
        device.foundOn(next);
        flow = next;
        source = from;
        leftRegistration = DeviceTracker.flowOf(device.own())
                .filter(registered -> !registered.isSamePathAs(next)
                        && (!registered.isAtHostOf(from) || registered.hop().transport() == from.transport()))
                .isPresent();
    }

    @Override
    public Runnable watch(Runnable changed) {
        if (watchers.isEmpty()) {
            parties.add(this);
            owner.execute(this::reportAddress);
        }
        watchers.add(changed);
        return () -> {
            if (watchers.remove(changed) && watchers.isEmpty()) {
                parties.remove(this);
            }
        };
    }

    /** Tells the watchers that something may have changed.  */
    void notifyWatchers() {
        owner.execute(() -> {
            reportAddress();
            List.copyOf(watchers).forEach(Runnable::run);
        });
    }

    private void reportAddress() {
        String host = flow().hop().host();
        if (!host.equals(reportedHost) && !watchers.isEmpty()) {
            reportedHost = host;
            addressListener.accept(Addresses.parse(host));
        }
    }

    /** Follows a new registration. A refresh on the same flow moves nothing, unless the handset had left that flow. */
    private void update() {
        Optional<Flow> before = registeredFlow();
        if (device.update(parties.devices(userId))) {
            Flow registered = DeviceTracker.flowOf(device.own()).orElseThrow();
            if (before.filter(registered::isSamePathAs).isEmpty()) {
                flow = registered;
                source = null;
            }
            leftRegistration = false;
        }
    }

    private Optional<Flow> registeredFlow() {
        return leftRegistration ? Optional.empty() : DeviceTracker.flowOf(device.own());
    }
}
