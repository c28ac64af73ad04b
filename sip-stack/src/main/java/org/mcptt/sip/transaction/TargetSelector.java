package org.mcptt.sip.transaction;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.NameAddress;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.Flow;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Network;

/** Decides which servers a request may go to: those behind its next hop's name, and those of any alternative routes. */
final class TargetSelector {
    private static final int MAX_NAMES = 256;

    private final Scheduler scheduler;
    private final BatchTimer batchTimer;
    private final HopHealth health;
    private final Map<String, List<Uri>> alternatives;
    private final @Nullable Locator locator;

    /** The server that gave the latest 2xx to an INVITE, by Call-ID, for as long as that 2xx may need an ACK. */
    private final Map<String, Target> accepted = new HashMap<>();

    private final Map<Hop, Hop> bestServers = new ConcurrentHashMap<>();

    /** @param alternatives the routes to try after a route, by that route's {@link #keyOf key} */
    TargetSelector(
            Network network,
            Scheduler scheduler,
            BatchTimer batchTimer,
            HopHealth health,
            Map<String, List<Uri>> alternatives) {
        this.scheduler = scheduler;
        this.batchTimer = batchTimer;
        this.health = health;
        this.alternatives = alternatives;
        this.locator =
                network.dns().map(dns -> new Locator(network, dns, scheduler)).orElse(null);
    }

    /** A route has the same key with and without the {@code lr} parameter, which its sender may have added. */
    static String keyOf(Uri route) {
        return route.addressOfRecord() + " " + Hop.of(route).transport();
    }

    /**
     * Returns the servers for a request, or null if it can go only to {@code hop} as it is.
     *
     * @param flow the flow of the request's dialog, if it has one
     */
    @Nullable
    Targets select(SipRequest request, Hop hop, @Nullable Flow flow) {
        boolean named = locator != null && !Addresses.isLiteral(hop.host());
        boolean namedNeighbour = locator != null && flow != null && !Addresses.isLiteral(flow.host());
        if (!named && !namedNeighbour && (flow != null || alternatives.isEmpty())) {
            return null;
        }
        List<String> routes = request.headers().items("Route");
        Optional<Uri> route =
                routes.stream().findFirst().flatMap(NameAddress::tryParse).map(NameAddress::uri);
        long seed = request.callId().hashCode();
        List<Targets.Source> sources = new ArrayList<>();
        if (named) {
            Uri uri = route.filter(top -> top.host().equals(hop.host()))
                    .or(() -> Uri.tryParse(request.uri())
                            .filter(target -> target.host().equals(hop.host())))
                    .orElse(null);
            addAcceptingServer(sources, request, hop.host());
            if (hop.connection() != null) {
                sources.add(only(new Target(connectedTo(hop, hop.connection()), hop, null)));
            }
            sources.add(() -> locate(hop, uri, null, seed).thenApply(found -> neighbourFirst(found, flow)));
        } else if (namedNeighbour
                && route.filter(top -> top.isSip() && !Addresses.isLiteral(top.host()))
                        .isPresent()) {
            // The flow leads to the proxy that set the dialog up. Others of the same name can stand in for it.
            Hop byName = Hop.of(route.get());
            Hop origin = hop.transport().isReliable()
                    ? new Hop(hop.transport(), byName.host(), byName.port(), true, null)
                    : byName;
            addAcceptingServer(sources, request, origin.host());
            sources.add(only(new Target(hop, origin, null)));
            sources.add(() -> locate(origin, route.get(), null, seed));
        } else {
            sources.add(only(new Target(hop, hop, null)));
        }
        if (routes.size() == 1 && route.isPresent() && request.to().tag().isEmpty()) {
            for (Uri other : alternatives.getOrDefault(keyOf(route.get()), List.of())) {
                sources.add(() -> locate(Hop.of(other), other, other, seed));
            }
        }
        return named || sources.size() > 1 ? new Targets(scheduler, health, sources) : null;
    }

    /** Looks a route up, which leaves its records in the cache. */
    CompletableFuture<List<Target>> locate(Uri route) {
        return locate(Hop.of(route), route, null, 0);
    }

    private CompletableFuture<List<Target>> locate(Hop hop, @Nullable Uri uri, @Nullable Uri route, long seed) {
        if (locator == null || Addresses.isLiteral(hop.host())) {
            return completedFuture(List.of(new Target(hop, hop, route)));
        }
        return locator.locate(hop, uri, seed).thenApply(found -> {
            if (bestServers.size() >= MAX_NAMES) {
                bestServers.clear();
            }
            found.stream().findFirst().ifPresent(best -> bestServers.put(hop, best));
            return found.stream().map(one -> new Target(one, hop, route)).toList();
        });
    }

    /** Returns the server that a hop with a name last led to, or else the hop itself. Thread-safe. */
    Hop likelyServer(Hop hop) {
        return bestServers.isEmpty() ? hop : bestServers.getOrDefault(hop, hop);
    }

    /** Notes the server that accepted an INVITE, so that the ACK goes there too. */
    void accepted(String callId, Target target) {
        accepted.put(callId, target);
        batchTimer.add(() -> accepted.remove(callId, target));
    }

    private void addAcceptingServer(List<Targets.Source> sources, SipRequest request, String domain) {
        Target target = request.method().equals("ACK") ? accepted.get(request.callId()) : null;
        if (target != null && target.domain().equals(domain)) {
            sources.add(only(new Target(target.hop(), target.origin(), null)));
        }
    }

    /** Puts first the server that the dialog came through, because it may hold state for that dialog. */
    private static List<Target> neighbourFirst(List<Target> targets, @Nullable Flow flow) {
        if (flow == null) {
            return targets;
        }
        Hop hop = flow.hop();
        String address = hop.connection() == null
                ? hop.host()
                : Addresses.text(hop.connection().getAddress());
        return targets.stream()
                .sorted(Comparator.comparingInt(target ->
                        !target.hop().host().equals(address) ? 2 : target.hop().port() == hop.port() ? 0 : 1))
                .toList();
    }

    private static Hop connectedTo(Hop hop, InetSocketAddress remote) {
        return new Hop(
                hop.transport(),
                Addresses.text(remote.getAddress()),
                hop.port(),
                hop.pinned(),
                hop.transport().isReliable() ? remote : null);
    }

    private static Targets.Source only(Target target) {
        return () -> completedFuture(List.of(target));
    }
}
