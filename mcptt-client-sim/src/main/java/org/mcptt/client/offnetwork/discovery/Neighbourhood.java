package org.mcptt.client.offnetwork.discovery;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Holds the discovery configuration, whose addresses simulate radio range. Announcements and solicitations go only to
 * these addresses.
 *
 * <p>Internal: this type is not part of the client's API.
 *
 * @param peers users at fixed MONP addresses
 * @param neighbours further MONP addresses, or multicast groups
 * @param groups the client's discovery groups; clients find each other if they share one
 * @param announcing the interval between announcements, or null for none
 */
public record Neighbourhood(
        Map<String, InetSocketAddress> peers,
        List<InetSocketAddress> neighbours,
        List<String> groups,
        @Nullable Duration announcing) {}
