package org.mcptt.server.sip.leg;

import static java.util.Objects.requireNonNull;

import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.call.setup.Destination;
import org.mcptt.server.identity.registry.Device;
import org.mcptt.server.identity.registry.Registration;
import org.mcptt.server.identity.trust.ImsCore;
import org.mcptt.server.identity.trust.Partner;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.Mcptt;
import org.mcptt.sip.message.NameAddress;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.Syntax;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.Flow;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Link;

/**
 * The SIP addressing and routing of a request to a device or to a partner system.
 *
 * @param uri the public identity of the target, which is never an MCPTT ID
 * @param requestUri the same, except for a device behind an edge proxy, which routes by the device's contact
 * @param headers the Route header, and any other header that directs the core's routing
 * @param trusts tests whether a link may carry requests in the resulting dialog
 * @param peer the device's own IP address, or null if it is unknown, as it is behind a proxy
 */
public record TargetAddress(
        String uri,
        String requestUri,
        Headers headers,
        Flow flow,
        Predicate<Link> trusts,
        @Nullable InetAddress peer) {
    public static TargetAddress of(Destination destination, Optional<ImsCore> core) {
        if (destination instanceof Destination.Remote remote) {
            Partner partner = remote.partner();
            Predicate<Link> trusts = link -> partner.trusts(link)
                    || core.filter(ours -> ours.trusts(link)).isPresent();
            return routed(partner.identity(), partner.route(), Headers.NONE, trusts);
        }
        Device device = ((Destination.Local) destination).device();
        String identity = device.target();
        Registration registration = device.registration();
        if (core.isPresent()) {
            // Without this Accept-Contact (RFC 3841), the core would fork to every device of the public identity.
            Headers only = device.sharesIdentity() && !registration.instance().isEmpty()
                    ? Headers.of(
                            "Accept-Contact",
                            "*;+sip.instance=" + Syntax.quote(registration.instance()) + ";require;explicit")
                    : Headers.NONE;
            return routed(identity, core.get().route(), only, core.get()::trusts);
        }
        Flow back = requireNonNull(registration.flow());
        Uri next = registration.path().isEmpty()
                ? Uri.parse(registration.contact())
                : NameAddress.parse("Path", registration.path().get(0)).uri();
        // A Contact may be unreachable, as it is behind a NAT, but the flow has carried the REGISTER and its response.
        Hop hop = registration.path().isEmpty() ? back.reconnectingTo(next).hop() : back.towards(next);
        List<String> hosts = List.of(back.hop().host(), hop.host());
        return new TargetAddress(
                identity,
                // RFC 3327 5.3: the registrar retargets the request to the contact, and the Path becomes its Route.
                registration.path().isEmpty() ? identity : registration.contact(),
                Headers.NONE.with("Route", registration.path()),
                new Flow(next.host(), next.port() < 0 ? hop.transport().defaultPort() : next.port(), hop),
                link -> hosts.contains(Addresses.text(link.remote().getAddress())),
                registration.path().isEmpty() ? Addresses.literal(hop.host()).orElse(null) : null);
    }

    /** Returns the address of a request that the core serves itself, for one of its public identities. */
    public static TargetAddress throughCore(String identity, ImsCore core) {
        return routed(identity, core.route(), Headers.NONE, core::trusts);
    }

    private static TargetAddress routed(String uri, Uri route, Headers more, Predicate<Link> trusts) {
        Headers headers = Headers.of("Route", "<" + route + (route.parameters().has("lr") ? ">" : ";lr>"))
                .with(more);
        return new TargetAddress(uri, uri, headers, Flow.through(Hop.of(route)), trusts, null);
    }

    /** Builds an out-of-dialog request to this target from {@code identity}, our public service identity. */
    public SipRequest request(String method, String identity, String callId) {
        return SipRequest.outOfDialog(method, requestUri, identity, uri, callId)
                .with(Mcptt.ACCEPT_CONTACT)
                .with(headers)
                .with(Headers.of("P-Asserted-Identity", "<" + identity + ">", "P-Asserted-Service", Mcptt.ICSI));
    }
}
