package org.mcptt.server.config;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.mcptt.input.YamlNode;
import org.mcptt.server.identity.registry.RegEventMode;
import org.mcptt.server.identity.trust.AddressBlock;
import org.mcptt.server.identity.trust.ImsCore;
import org.mcptt.server.identity.trust.Partner;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.netty.Tls;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.ListeningPoint;
import org.mcptt.sip.transport.Transport;

/** Reads the {@code sip} and {@code partners} sections of the configuration. */
final class SipReader {
    /** The default is CS5, the class for signalling (RFC 4594). */
    private static final int DEFAULT_DSCP = 40;

    private static final int DNS_PORT = 53;

    private final YamlNode sip;
    private final String domain;
    private final Map<String, List<Uri>> routeLists = new HashMap<>();

    SipReader(YamlNode sip, String domain) {
        this.sip = sip.keys(
                "listen", "advertise", "identity", "pre-established-identity", "core", "tls", "dscp", "name-servers");
        this.domain = domain;
    }

    SipSettings read() {
        List<String> advertised =
                sip.optional("advertise", SipReader::advertised).orElse(List.of());
        String identity = sip.optional("identity", Values::identity).orElse("sip:mcptt@" + domain);
        return new SipSettings(
                sip.required("listen", all -> Values.some(all, node -> listeningPoint(node, advertised)))
                        .orElse(List.of()),
                identity,
                sip.optional("pre-established-identity", node -> preEstablishedIdentity(node, identity)),
                sip.find("core").flatMap(this::core),
                sip.find("core")
                        .map(core -> Values.choice(core, "reg-event", RegEventMode.class, RegEventMode.OFFERED))
                        .orElse(RegEventMode.NEVER),
                sip.optional("tls", SipReader::tls).flatMap(Function.identity()),
                Values.integer(sip, "dscp", 0, 63, DEFAULT_DSCP),
                sip.optional("name-servers", all -> Values.some(all, SipReader::nameServer))
                        .orElse(List.of()));
    }

    List<Partner> partners(List<YamlNode> nodes, SipSettings settings) {
        Set<String> domains = new HashSet<>(Set.of(domain));
        return nodes.stream()
                .flatMap(node -> partner(node, settings, domains).stream())
                .toList();
    }

    private Optional<ImsCore> core(YamlNode core) {
        Optional<List<Uri>> routes = core.keys("route", "trusted", "reg-event")
                .required("route", this::routes)
                .filter(SipReader::isUsable);
        List<AddressBlock> trusted = trusted(core);
        return routes.map(uris -> new ImsCore(uris, trusted));
    }

    private Optional<Partner> partner(YamlNode node, SipSettings settings, Set<String> domains) {
        node.keys("domain", "identity", "route", "trusted", "certificate-name", "alias-domains");
        Optional<String> theirs = node.required("domain", Values::domain);
        if (theirs.isPresent() && !domains.add(theirs.get())) {
            node.get("domain").report(theirs.get() + " is our own domain or another partner's");
        }
        boolean hasCore = sip.find("core").isPresent();
        Optional<List<Uri>> routes = hasCore
                ? node.optional("route", this::routes).or(() -> settings.core().map(ImsCore::routes))
                : node.required("route", this::routes);
        Optional<String> identity = node.required("identity", Values::identity);
        List<AddressBlock> trusted = hasCore ? Values.each(node, "trusted", SipReader::block) : trusted(node);
        List<String> aliasDomains = Values.each(node, "alias-domains", Values::domain);
        Optional<String> name = node.optional("certificate-name", host -> Uri.canonicalHost(host.text()));
        if (theirs.isEmpty() || routes.filter(SipReader::isUsable).isEmpty() || identity.isEmpty()) {
            return Optional.empty();
        }
        List<String> names = name.map(List::of)
                .orElse(
                        isTls(routes.get().get(0))
                                ? Stream.concat(
                                                theirs.stream(),
                                                routes.get().stream().map(Uri::host))
                                        .toList()
                                : List.of());
        if (!names.isEmpty()
                && !trusted.isEmpty()
                && sip.find("tls").flatMap(tls -> tls.find("authorities")).isEmpty()) {
            node.report("a partner on TLS needs sip.tls.authorities, to check its certificate");
        }
        return Optional.of(new Partner(theirs.get(), identity.get(), routes.get(), trusted, names, aliasDomains));
    }

    private Located<ListeningPoint> listeningPoint(YamlNode node, List<String> hosts) {
        ListeningPoint point = node.as(ListeningPoint::parse);
        if (point.transport() == Transport.TLS
                && sip.find("tls").filter(tls -> !hasOnlyAuthorities(tls)).isEmpty()) {
            throw node.error("listening on TLS needs sip.tls, with a certificate and a key");
        }
        Optional<String> advertised = hosts.stream()
                .filter(host -> Addresses.literal(host)
                        .filter(address ->
                                Addresses.isSameFamily(address, point.address().getAddress()))
                        .isPresent())
                .findFirst()
                .or(() -> hosts.stream().findFirst());
        if (sip.find("advertise").isEmpty() && point.address().getAddress().isAnyLocalAddress()) {
            throw node.error(
                    "peers cannot send to " + point.host() + "; listen on one address, or name one in sip.advertise");
        }
        return new Located<>(advertised.map(point::advertising).orElse(point), node.location());
    }

    /** Reads one host for all listeners, or an IPv4 and an IPv6 address. */
    private static List<String> advertised(YamlNode node) {
        List<String> hosts = Values.some(
                node,
                host -> Addresses.literal(host.text()).map(Addresses::text).orElseGet(() -> Values.domain(host)));
        boolean onePerVersion = hosts.size() == 2
                && hosts.stream().allMatch(Addresses::isLiteral)
                && !Addresses.isSameFamily(Addresses.parse(hosts.get(0)), Addresses.parse(hosts.get(1)));
        if (hosts.size() > 1 && !onePerVersion) {
            throw node.error("give one host, or one IPv4 and one IPv6 address");
        }
        return hosts;
    }

    private static InetSocketAddress nameServer(YamlNode node) {
        InetSocketAddress server = Addresses.literal(node.text())
                .map(address -> new InetSocketAddress(address, DNS_PORT))
                .orElseGet(() -> Values.socketAddress(node, DNS_PORT));
        if (server.getPort() == 0 || server.getAddress().isAnyLocalAddress()) {
            throw node.error("no name server can be asked at " + node.text());
        }
        return server;
    }

    /** Reads one route, or a list of routes that can stand in for each other. */
    private List<Uri> routes(YamlNode node) {
        List<Uri> routes = Values.some(node, this::route);
        if (routes.stream().map(SipReader::isTls).distinct().count() > 1) {
            throw node.error("use TLS on all of these routes or on none, so that a failure cannot lead to clear text");
        }
        if (routes.size() > 1) {
            // The SIP stack finds a request's alternatives by its Route header, which holds the first route.
            Uri first = routes.get(0);
            List<Uri> before = routeLists.putIfAbsent(
                    first.addressOfRecord() + " " + Hop.of(first).transport(), routes);
            if (before != null && !before.equals(routes)) {
                throw node.error("another list of routes begins with " + first + " too, so both must be the same");
            }
        }
        return routes;
    }

    /** A list is empty if each of its routes had a mistake, which has been reported. */
    private static boolean isUsable(List<Uri> routes) {
        return !routes.isEmpty();
    }

    private static boolean isTls(Uri route) {
        return Hop.of(route).transport() == Transport.TLS;
    }

    private Uri route(YamlNode node) {
        Uri route = node.as(text -> Uri.parse(text.replaceAll("^<|>$", "")));
        if (!route.isSip()
                || route.parameters()
                        .get("transport")
                        .filter(name -> Transport.named(name).isEmpty())
                        .isPresent()) {
            throw node.error("'" + route + "' is not a SIP URI over udp, tcp or tls, such as sip:127.0.0.1:5070;lr");
        }
        if (isTls(route) && sip.find("tls").isEmpty()) {
            throw node.error("a route over TLS needs sip.tls");
        }
        return route;
    }

    private static List<AddressBlock> trusted(YamlNode parent) {
        return parent.required("trusted", all -> Values.some(all, SipReader::block))
                .orElse(List.of());
    }

    private static String preEstablishedIdentity(YamlNode node, String general) {
        String identity = Values.identity(node);
        if (identity.equals(general)) {
            throw node.error(
                    "must differ from sip.identity; leave it out to use that for pre-established sessions too");
        }
        return identity;
    }

    private static AddressBlock block(YamlNode node) {
        return node.as(AddressBlock::parse);
    }

    /** A server that only opens TLS connections needs no certificate of its own. */
    private static boolean hasOnlyAuthorities(YamlNode tls) {
        return tls.find("authorities").isPresent()
                && tls.find("certificate").isEmpty()
                && tls.find("key").isEmpty();
    }

    private static Optional<Tls> tls(YamlNode tls) {
        tls.keys("certificate", "key", "authorities");
        if (hasOnlyAuthorities(tls)) {
            return tls.required("authorities", Values::file)
                    .map(file -> Values.checked(tls, () -> new Tls(null, file)));
        }
        Optional<Path> certificate = tls.required("certificate", Values::file);
        Optional<Path> key = tls.required("key", Values::file);
        Optional<Path> authorities = tls.optional("authorities", Values::file);
        return certificate
                .flatMap(chain -> key.map(file -> new Tls.Identity(chain, file)))
                .map(identity -> Values.checked(tls, () -> new Tls(identity, authorities.orElse(null))));
    }
}
