package org.mcptt.client;

import static java.util.Objects.requireNonNullElse;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.offnetwork.DirectSetup;
import org.mcptt.client.offnetwork.Profile;
import org.mcptt.client.offnetwork.discovery.Neighbourhood;
import org.mcptt.client.offnetwork.monp.MonpMessage;
import org.mcptt.sip.transport.Addresses;

/**
 * Holds a client's settings for direct mode (off-network). A setter throws {@link IllegalArgumentException} if its
 * value is invalid.
 */
public final class DirectSettings {
    private static final Pattern ADDRESS = Pattern.compile("\\[(.*)\\](?::(\\d{1,5}))?|([^:]*):(\\d{1,5})");
    /** Discovery uses the port after the MONP port, so 65535 is not allowed. */
    private static final int MAX_PORT = 65_534;

    @Nullable
    Profile profile;

    int port = MonpMessage.PORT;

    /** Maps each configured peer to its address. Port 0 means the same MONP port as this client's. */
    private final Map<String, InetSocketAddress> peers = new LinkedHashMap<>();

    private final List<InetSocketAddress> neighbours = new ArrayList<>();
    private @Nullable Duration announceInterval = Duration.ofSeconds(5);

    DirectSettings() {}

    /** Sets the user profile. Without a profile, everything is allowed. */
    public DirectSettings profile(Profile provisioned) {
        profile = provisioned;
        return this;
    }

    /**
     * Adds a user at a fixed {@code IP} or {@code IP:PORT}. An entry for the client's own user sets the client's
     * address.
     */
    public DirectSettings peer(String user, String address) {
        InetSocketAddress parsed = parse(address);
        if (parsed.getAddress().isMulticastAddress()) {
            throw new IllegalArgumentException("'" + address + "' is a multicast group, which only a neighbour can be");
        }
        peers.put(Identities.checked(user), parsed);
        return this;
    }

    /** Adds an {@code IP}, an {@code IP:PORT} or a multicast group to the destinations of discovery messages. */
    public DirectSettings neighbour(String address) {
        neighbours.add(parse(address));
        return this;
    }

    /** Sets the MONP port. Discovery uses the next port, and 0 selects a free pair. */
    public DirectSettings port(int monp) {
        port = checked(monp, 0);
        return this;
    }

    /** Sets the interval between discovery announcements. Null turns them off. */
    public DirectSettings announce(@Nullable Duration interval) {
        if (interval != null && (interval.toMillis() < 100 || interval.toHours() >= 6)) {
            throw new IllegalArgumentException("must be at least 100ms and under 6h, or off");
        }
        announceInterval = interval;
        return this;
    }

    /** Returns this user's address from the list of peers. */
    Optional<InetSocketAddress> listed(String user, Names names) {
        return Optional.ofNullable(peers(names).get(addressOfRecord(user, names)));
    }

    /** Builds the configuration for a client at {@code own}, and leaves that address out of the neighbours. */
    DirectSetup setup(String user, Names names, InetSocketAddress own) {
        Profile provisioned =
                requireNonNullElse(profile, Profile.UNRESTRICTED).naming(name -> addressOfRecord(name, names));
        Map<String, InetSocketAddress> others = peers(names);
        others.remove(addressOfRecord(user, names));
        List<InetSocketAddress> otherNeighbours = neighbours.stream()
                .map(this::withPort)
                .filter(address -> !address.equals(own))
                .toList();
        Stream.concat(others.values().stream(), otherNeighbours.stream())
                .filter(address -> !Addresses.isSameFamily(address.getAddress(), own.getAddress()))
                .findFirst()
                .ifPresent(address -> {
                    throw new IllegalArgumentException(Addresses.text(address.getAddress()) + " cannot be reached from "
                            + Addresses.text(own.getAddress()) + ": one is IPv4 and the other IPv6");
                });
        return new DirectSetup(
                addressOfRecord(user, names),
                provisioned,
                new Neighbourhood(others, otherNeighbours, provisioned.groups(), announceInterval));
    }

    private Map<String, InetSocketAddress> peers(Names names) {
        Map<String, InetSocketAddress> all = new LinkedHashMap<>();
        peers.forEach((user, address) -> all.put(addressOfRecord(user, names), withPort(address)));
        return all;
    }

    private InetSocketAddress withPort(InetSocketAddress address) {
        return address.getPort() > 0
                ? address
                : new InetSocketAddress(address.getAddress(), port == 0 ? MonpMessage.PORT : port);
    }

    private static String addressOfRecord(String typed, Names names) {
        return Identities.expand(typed, names.domain()).addressOfRecord();
    }

    private static InetSocketAddress parse(String text) {
        Matcher form = ADDRESS.matcher(text.strip());
        boolean hasPortSyntax = form.matches();
        int at = hasPortSyntax && form.group(1) != null ? 1 : 3;
        InetAddress ip = Addresses.parse(hasPortSyntax ? form.group(at) : text.strip());
        if (ip.isAnyLocalAddress()) {
            throw new IllegalArgumentException("'" + text + "' is nobody's address");
        }
        return new InetSocketAddress(
                ip, hasPortSyntax && form.group(at + 1) != null ? checked(Integer.parseInt(form.group(at + 1)), 1) : 0);
    }

    private static int checked(int port, int minPort) {
        if (port < minPort || port > MAX_PORT) {
            throw new IllegalArgumentException(port + " is not a port from " + minPort + " to " + MAX_PORT);
        }
        return port;
    }
}
