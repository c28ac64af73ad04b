package org.mcptt.server.config;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.mcptt.input.YamlNode;
import org.mcptt.server.trust.AddressBlock;
import org.mcptt.server.trust.Core;
import org.mcptt.server.trust.Partner;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.netty.Tls;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.ListeningPoint;
import org.mcptt.sip.transport.Transport;

/** The {@code sip} and {@code partners} sections. */
final class SipReader {
    /** CS5, for signalling (RFC 4594). */
    private static final int USUAL_DSCP = 40;

    private final YamlNode sip;
    private final String domain;

    SipReader(YamlNode sip, String domain) {
        this.sip = sip.keys("listen", "advertise", "identity", "core", "tls", "dscp");
        this.domain = domain;
    }

    SipSettings read() {
        Optional<Tls> tls = sip.find("tls").map(SipReader::tls);
        return new SipSettings(
                Values.nonEmpty(sip.get("listen")).stream()
                        .map(this::listeningPoint)
                        .toList(),
                sip.find("identity").map(Values::identity).orElse("sip:mcptt@" + domain),
                sip.find("core")
                        .map(core -> new Core(
                                route(core.keys("route", "trusted").get("route")),
                                blocks(Values.nonEmpty(core.get("trusted"))))),
                tls,
                Values.integer(sip, "dscp", 0, 63, USUAL_DSCP));
    }

    List<Partner> partners(List<YamlNode> nodes, SipSettings settings) {
        Set<String> domains = new HashSet<>(Set.of(domain));
        List<Partner> partners = new ArrayList<>();
        for (YamlNode node : nodes) {
            String theirs = Values.domain(
                    node.keys("domain", "identity", "route", "trusted", "certificate-name", "alias-domains")
                            .get("domain"));
            if (!domains.add(theirs)) {
                throw node.get("domain").error(theirs + " is our own domain or another partner's");
            }
            Uri route = node.find("route")
                    .map(this::route)
                    .or(() -> settings.core().map(Core::route))
                    .orElseGet(() -> route(node.get("route")));
            List<String> names = node.find("certificate-name")
                    .map(name -> List.of(Uri.canonicalHost(name.text())))
                    .orElse(Hop.of(route).transport() == Transport.TLS ? List.of(theirs, route.host()) : List.of());
            List<AddressBlock> trusted = blocks(
                    settings.core().isPresent() ? Values.list(node, "trusted") : Values.nonEmpty(node.get("trusted")));
            if (!names.isEmpty()
                    && !trusted.isEmpty()
                    && sip.find("tls").flatMap(tls -> tls.find("authorities")).isEmpty()) {
                throw node.error("a partner on TLS needs sip.tls.authorities, to check its certificate");
            }
            partners.add(new Partner(
                    theirs,
                    Values.identity(node.get("identity")),
                    route,
                    trusted,
                    names,
                    Values.list(node, "alias-domains").stream()
                            .map(Values::domain)
                            .toList()));
        }
        return List.copyOf(partners);
    }

    private Placed<ListeningPoint> listeningPoint(YamlNode node) {
        ListeningPoint point = node.as(ListeningPoint::parse);
        if (point.transport() == Transport.TLS && sip.find("tls").isEmpty()) {
            throw node.error("listening on TLS needs sip.tls, with a certificate and a key");
        }
        Optional<String> advertised = sip.find("advertise")
                .map(host -> Addresses.literal(host.text()).map(Addresses::text).orElseGet(() -> Values.domain(host)));
        if (advertised.isEmpty() && point.address().getAddress().isAnyLocalAddress()) {
            throw node.error(
                    "peers cannot send to " + point.host() + "; listen on one address, or name one in sip.advertise");
        }
        return new Placed<>(advertised.map(point::advertising).orElse(point), node.location());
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

    private static List<AddressBlock> blocks(List<YamlNode> nodes) {
        return nodes.stream().map(node -> node.as(AddressBlock::parse)).toList();
    }

    private static Tls tls(YamlNode tls) {
        tls.keys("certificate", "key", "authorities");
        Tls.Identity identity = new Tls.Identity(Values.file(tls.get("certificate")), Values.file(tls.get("key")));
        return Values.checked(
                tls,
                () -> new Tls(
                        identity, tls.find("authorities").map(Values::file).orElse(null)));
    }
}
