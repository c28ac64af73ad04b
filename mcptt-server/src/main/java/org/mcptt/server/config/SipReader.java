package org.mcptt.server.config;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.mcptt.input.YamlNode;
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

    private final YamlNode sip;
    private final String domain;

    SipReader(YamlNode sip, String domain) {
        this.sip = sip.keys("listen", "advertise", "identity", "core", "tls", "dscp");
        this.domain = domain;
    }

    SipSettings read() {
        return new SipSettings(
                sip.required("listen", all -> Values.some(all, this::listeningPoint))
                        .orElse(List.of()),
                sip.optional("identity", Values::identity).orElse("sip:mcptt@" + domain),
                sip.find("core").flatMap(this::core),
                sip.optional("tls", SipReader::tls).flatMap(Function.identity()),
                Values.integer(sip, "dscp", 0, 63, DEFAULT_DSCP));
    }

    List<Partner> partners(List<YamlNode> nodes, SipSettings settings) {
        Set<String> domains = new HashSet<>(Set.of(domain));
        return nodes.stream()
                .flatMap(node -> partner(node, settings, domains).stream())
                .toList();
    }

    private Optional<ImsCore> core(YamlNode core) {
        Optional<Uri> route = core.keys("route", "trusted").required("route", this::route);
        List<AddressBlock> trusted = trusted(core);
        return route.map(uri -> new ImsCore(uri, trusted));
    }

    private Optional<Partner> partner(YamlNode node, SipSettings settings, Set<String> domains) {
        node.keys("domain", "identity", "route", "trusted", "certificate-name", "alias-domains");
        Optional<String> theirs = node.required("domain", Values::domain);
        if (theirs.isPresent() && !domains.add(theirs.get())) {
            node.get("domain").report(theirs.get() + " is our own domain or another partner's");
        }
        boolean hasCore = sip.find("core").isPresent();
        Optional<Uri> route = hasCore
                ? node.optional("route", this::route).or(() -> settings.core().map(ImsCore::route))
                : node.required("route", this::route);
        Optional<String> identity = node.required("identity", Values::identity);
        List<AddressBlock> trusted = hasCore ? Values.each(node, "trusted", SipReader::block) : trusted(node);
        List<String> aliasDomains = Values.each(node, "alias-domains", Values::domain);
        Optional<String> name = node.optional("certificate-name", host -> Uri.canonicalHost(host.text()));
        if (theirs.isEmpty() || route.isEmpty() || identity.isEmpty()) {
            return Optional.empty();
        }
        List<String> names = name.map(List::of)
                .orElse(
                        Hop.of(route.get()).transport() == Transport.TLS
                                ? List.of(theirs.get(), route.get().host())
                                : List.of());
        if (!names.isEmpty()
                && !trusted.isEmpty()
                && sip.find("tls").flatMap(tls -> tls.find("authorities")).isEmpty()) {
            node.report("a partner on TLS needs sip.tls.authorities, to check its certificate");
        }
        return Optional.of(new Partner(theirs.get(), identity.get(), route.get(), trusted, names, aliasDomains));
    }

    private Located<ListeningPoint> listeningPoint(YamlNode node) {
        ListeningPoint point = node.as(ListeningPoint::parse);
        if (point.transport() == Transport.TLS && sip.find("tls").isEmpty()) {
            throw node.error("listening on TLS needs sip.tls, with a certificate and a key");
        }
        Optional<String> advertised = sip.optional(
                "advertise",
                host -> Addresses.literal(host.text()).map(Addresses::text).orElseGet(() -> Values.domain(host)));
        if (sip.find("advertise").isEmpty() && point.address().getAddress().isAnyLocalAddress()) {
            throw node.error(
                    "peers cannot send to " + point.host() + "; listen on one address, or name one in sip.advertise");
        }
        return new Located<>(advertised.map(point::advertising).orElse(point), node.location());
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
        if (Hop.of(route).transport() == Transport.TLS && sip.find("tls").isEmpty()) {
            throw node.error("a route over TLS needs sip.tls");
        }
        return route;
    }

    private static List<AddressBlock> trusted(YamlNode parent) {
        return parent.required("trusted", all -> Values.some(all, SipReader::block))
                .orElse(List.of());
    }

    private static AddressBlock block(YamlNode node) {
        return node.as(AddressBlock::parse);
    }

    private static Optional<Tls> tls(YamlNode tls) {
        tls.keys("certificate", "key", "authorities");
        Optional<Path> certificate = tls.required("certificate", Values::file);
        Optional<Path> key = tls.required("key", Values::file);
        Optional<Path> authorities = tls.optional("authorities", Values::file);
        return certificate
                .flatMap(chain -> key.map(file -> new Tls.Identity(chain, file)))
                .map(identity -> Values.checked(tls, () -> new Tls(identity, authorities.orElse(null))));
    }
}
