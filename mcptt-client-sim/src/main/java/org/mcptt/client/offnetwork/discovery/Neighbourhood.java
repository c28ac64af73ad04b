package org.mcptt.client.offnetwork.discovery;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Whom a client's discovery reaches, in place of a radio's range. It sends to nobody else unasked.
 *
 * @param peers users at fixed MONP addresses
 * @param neighbours further MONP addresses, or multicast groups
 * @param groups its discovery groups: clients find each other if they share one
 * @param announcing the pause between announcements; null for none
 */
public record Neighbourhood(
        Map<String, InetSocketAddress> peers,
        List<InetSocketAddress> neighbours,
        List<String> groups,
        @Nullable Duration announcing) {}
