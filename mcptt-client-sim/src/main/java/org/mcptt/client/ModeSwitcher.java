package org.mcptt.client;

import static java.util.Objects.requireNonNull;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.access.Account;
import org.mcptt.client.access.Attachment;
import org.mcptt.client.call.Equipment;
import org.mcptt.client.call.Handset;
import org.mcptt.client.call.Mode;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.client.media.MediaSockets;
import org.mcptt.client.offnetwork.DirectHandset;
import org.mcptt.client.offnetwork.DirectSetup;
import org.mcptt.client.offnetwork.Profile;
import org.mcptt.client.service.session.PreEstablished;
import org.mcptt.client.socket.DirectPorts;
import org.mcptt.client.socket.SipSocket;
import org.mcptt.client.socket.Sockets;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.transport.Addresses;

/** Holds the client's current {@link Mode}, and switches between on-network and direct mode. */
final class ModeSwitcher {
    private static final Duration LOG_OFF_TIMEOUT = Duration.ofMillis(2500);

    private final ClientBuilder settings;
    private final Account account;
    private final Names names;
    private final ClientThread thread;
    private final Consumer<Event> events;
    private final Function<MediaSockets, Equipment> equipment;

    /**
     * This is null only while a client with an off-network profile cannot reach its server. {@code unreachableReason}
     * then says why.
     */
    private volatile @Nullable Mode current;

    private String unreachableReason = "";
    private @Nullable SipSocket sip;
    private @Nullable Sockets networkSockets;
    private @Nullable InetAddress networkAddress;

    /** This is set while the client follows the machine's route to the server, and not a configured address. */
    private @Nullable Future<?> routeMonitor;

    ModeSwitcher(
            ClientBuilder settings,
            Account account,
            Names names,
            ClientThread thread,
            Consumer<Event> events,
            Function<MediaSockets, Equipment> equipment) {
        this.settings = settings;
        this.account = account;
        this.names = names;
        this.thread = thread;
        this.events = events;
        this.equipment = equipment;
    }

    /** Opens the sockets of the initial mode. */
    void open() {
        try {
            enter(settings.offNetwork);
        } catch (ClientException unreachable) {
            if (settings.offNetwork || settings.direct.profile == null) {
                throw unreachable;
            }
            unreachableReason = unreachable.getMessage();
        }
    }

    Mode current() {
        Mode mode = current;
        if (mode == null) {
            throw new ClientException(unreachableReason);
        }
        return mode;
    }

    boolean isDirect() {
        return current instanceof DirectHandset;
    }

    OnNetworkMode network() {
        if (current() instanceof OnNetworkMode network) {
            return network;
        }
        throw new ClientException("that needs the server, and this client is off-network");
    }

    DirectHandset direct() {
        if (current instanceof DirectHandset direct) {
            return direct;
        }
        throw new ClientException("discovery is for direct mode: start with --off-network, or give the command direct");
    }

    void attach() {
        try {
            thread.complete(() -> current().attach());
        } catch (ClientException failure) {
            thread.run(() -> offerDirect(failure.getMessage()));
            throw failure;
        }
    }

    /** Switches mode. The new mode's sockets are opened first, so that a failure leaves the client unchanged. */
    synchronized void enter(boolean direct) {
        Mode before = current;
        if (before != null && direct == isDirect()) {
            return;
        }
        SipSocket old = sip;
        AnswerMode answer = before == null ? settings.answer : thread.get(before::answerMode);
        Mode next = direct ? openDirect(answer) : openNetwork(answer);
        if (before != null) {
            thread.await(before::switchOff, LOG_OFF_TIMEOUT);
        }
        current = next;
        if (direct && old != null) {
            stopFollowingRoute();
            sip = null;
            old.close();
        }
    }

    /** Moves the on-network client to a local address of the user's choice, where it then stays. */
    synchronized void moveTo(InetAddress address) {
        thread.run(this::network);
        if (!Addresses.isSameFamily(address, requireNonNull(networkAddress))) {
            throw new ClientException("the client cannot change between IPv4 and IPv6");
        }
        rebind(address);
        stopFollowingRoute();
    }

    private synchronized void onRoute(InetAddress address) {
        if (routeMonitor != null
                && !address.equals(networkAddress)
                && Addresses.isSameFamily(address, requireNonNull(networkAddress))) {
            rebind(address);
        }
    }

    private void rebind(InetAddress address) {
        Sockets sockets = requireNonNull(networkSockets);
        Attachment attachment = network().handset().attachment();
        requireNonNull(sip).moveTo(address);
        networkAddress = address;
        thread.run(() -> {
            attachment.replaceFlow("the client's address is now " + Addresses.text(address));
            sockets.moveTo(address);
        });
    }

    private void stopFollowingRoute() {
        if (routeMonitor != null) {
            routeMonitor.cancel(false);
            routeMonitor = null;
        }
    }

    synchronized void close() {
        stopFollowingRoute();
        Mode last = current;
        SipSocket open = sip;
        thread.close(
                last == null ? Runnable::run : last::switchOff, LOG_OFF_TIMEOUT, open == null ? () -> {} : open::close);
    }

    private Mode openNetwork(AnswerMode answer) {
        InetAddress address = settings.address == null ? SipSocket.addressTowards(account.server()) : settings.address;
        Sockets sockets = new Sockets(thread.loop, address, settings.tap);
        SipSocket socket = new SipSocket(sockets, account.server(), settings.tls);
        sip = socket;
        networkSockets = sockets;
        networkAddress = address;
        if (settings.address == null && !address.isLoopbackAddress()) {
            routeMonitor = RouteMonitor.start(account.server(), this::onRoute);
        }
        Handset handset = new Handset(
                account,
                answer,
                socket.network(),
                settings.clock.apply(thread.loop.scheduler()),
                equipment.apply(sockets),
                this::onNetworkEvent);
        OnNetworkMode network = new OnNetworkMode(handset, Services.of(handset));
        thread.run(() -> network.services().emergency().locate(settings.location));
        if (settings.preEstablished) {
            PreEstablished.preload();
            thread.run(network.services().session()::start);
        }
        return network;
    }

    private Mode openDirect(AnswerMode answer) {
        InetSocketAddress own = directAddress();
        DirectSetup setup = settings.direct.setup(account.mcpttId(), names, own);
        Sockets sockets = new Sockets(thread.loop, own.getAddress(), settings.tap);
        DirectPorts ports =
                new DirectPorts(sockets, own.getPort(), setup.neighbourhood().neighbours());
        return thread.get(() -> new DirectHandset(
                setup, answer, ports, thread.loop.scheduler(), new SecureRandom(), equipment.apply(sockets), events));
    }

    private InetSocketAddress directAddress() {
        Optional<InetSocketAddress> listed = settings.direct.listed(account.mcpttId(), names);
        return Optional.ofNullable(settings.address)
                .map(ip -> listed.filter(entry -> entry.getAddress().equals(ip))
                        .orElse(new InetSocketAddress(ip, settings.direct.port)))
                .or(() -> listed)
                .or(() -> Optional.ofNullable(settings.direct.profile)
                        .map(Profile::address)
                        .or(() -> Optional.ofNullable(networkAddress))
                        .map(ip -> new InetSocketAddress(ip, settings.direct.port)))
                .orElseThrow(() -> new IllegalArgumentException("direct mode needs an IP address for "
                        + account.mcpttId() + ", as in --address 127.0.0.2, or address in the profile"));
    }

    /**
     * Passes on an on-network event. Events that arrive after a switch to direct mode, such as late timeouts, are
     * dropped.
     */
    private void onNetworkEvent(Event event) {
        if (!isDirect()) {
            events.accept(event);
            if (event.type() == EventType.UNREGISTERED
                    || (event.type() == EventType.ENDED
                            && event.get("cause").equals("failed")
                            && event.get("status").equals("408"))) {
                offerDirect(event.get("reason"));
            }
        }
    }

    private void offerDirect(String why) {
        Mode mode = current;
        boolean unreachable = mode == null
                || (mode instanceof OnNetworkMode network
                        && network.handset().attachment().isUnreachable());
        if (unreachable && settings.direct.profile != null) {
            events.accept(Event.of(EventType.DIRECT_OFFERED).with("reason", why));
        }
    }
}
