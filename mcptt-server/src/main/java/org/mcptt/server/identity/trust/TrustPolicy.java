package org.mcptt.server.identity.trust;

import java.net.InetAddress;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.profile.UserDirectory;
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.digest.DigestServer;
import org.mcptt.sip.message.NameAddress;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Link;

/**
 * Establishes who sent a request, from the identity that a trusted IMS core asserts, from a partner's address, or by
 * digest authentication. An identity that the sender merely claims is never believed.
 */
public final class TrustPolicy {
    private final Optional<ImsCore> core;
    private final List<Partner> partners;
    private final UserDirectory directory;
    private final DigestServer digest;

    public TrustPolicy(String realm, Optional<ImsCore> core, List<Partner> partners, UserDirectory directory) {
        this.core = core;
        this.partners = partners;
        this.directory = directory;
        this.digest = new DigestServer(realm);
    }

    /** Returns whether messages from this source are read at all. Without a core they are, as clients authenticate. */
    public boolean admits(Link source) {
        return core.isEmpty()
                || core.get().trusts(source)
                || partners.stream().anyMatch(partner -> partner.trusts(source));
    }

    /** Returns the verified sender. If there is none, it throws a digest challenge or a refusal. */
    public RequestOrigin origin(SipRequest request, Link source, Instant now) {
        Optional<RequestOrigin> partnerSystem = partnerSystem(request, source);
        if (partnerSystem.isPresent()) {
            return partnerSystem.get();
        }
        if (isCore(source)) {
            return new RequestOrigin.Client(named(request, source), null, core.orElseThrow()::trusts);
        }
        if (core.isPresent()) {
            throw untrusted();
        }
        return authenticated(request, source.remote().getAddress(), now);
    }

    /**
     * Returns the public identities that a request claims, without verifying them or challenging the sender. It is
     * empty for a partner's request.
     */
    public Optional<List<String>> claimedIdentities(SipRequest request, Link source) {
        return partnerSystem(request, source).isPresent() ? Optional.empty() : Optional.of(named(request, source));
    }

    private Optional<RequestOrigin> partnerSystem(SipRequest request, Link source) {
        if (partners.isEmpty()) {
            return Optional.empty();
        }
        boolean fromCore = isCore(source);
        List<String> asserted = identities(request, "P-Asserted-Identity");
        List<Partner> relayed = partners.stream()
                .filter(partner -> fromCore && asserted.contains(partner.identity()))
                .toList();
        if (!relayed.isEmpty()) {
            return Optional.of(new RequestOrigin.PartnerSystem(relayed, core.orElseThrow()::trusts));
        }
        List<Partner> direct =
                partners.stream().filter(partner -> partner.trusts(source)).toList();
        // In a lab, a partner may share its address with the core or with our own clients.
        boolean ours = direct.isEmpty()
                || (!hasFocus(request)
                        && (fromCore
                                || (core.isEmpty()
                                        && directory
                                                .firstListed(claimed(request))
                                                .isPresent())));
        return ours
                ? Optional.empty()
                : Optional.of(new RequestOrigin.PartnerSystem(
                        direct, link -> direct.stream().anyMatch(partner -> partner.trusts(link))));
    }

    private boolean isCore(Link source) {
        return core.filter(ours -> ours.trusts(source)).isPresent();
    }

    private List<String> named(SipRequest request, Link source) {
        return isCore(source) && !request.method().equals("REGISTER")
                ? identities(request, "P-Asserted-Identity")
                : claimed(request);
    }

    /** Works as {@link #origin} does, but refuses a partner system, for requests that only a client may send. */
    public RequestOrigin.Client client(SipRequest request, Link source, Instant now) {
        if (origin(request, source, now) instanceof RequestOrigin.Client client) {
            return client;
        }
        throw Refusal.explained(403, "a partner system may not send " + request.method());
    }

    public static Refusal untrusted() {
        return Refusal.explained(403, "this source address is not trusted");
    }

    public static boolean hasFocus(SipRequest request) {
        return request.contact()
                .filter(contact -> contact.parameters().has("isfocus"))
                .isPresent();
    }

    public boolean hasCore() {
        return core.isPresent();
    }

    /** Throws a digest challenge or a 403, unless the request has the credentials of this public identity. */
    public void authenticate(SipRequest request, InetAddress address, String identity, Instant now) {
        verify(request, address, directory.namesOf(Uri.parse(identity)), now);
    }

    private void verify(SipRequest request, InetAddress address, List<String> names, Instant now) {
        String identity = directory.firstListed(names).orElse(names.get(0));
        Optional<DigestServer.Account> account = directory
                .owner(identity)
                .filter(User::hasPassword)
                .map(user -> new DigestServer.Account(
                        name -> names.stream().anyMatch(one -> isUsernameOf(one, name)),
                        user.password(),
                        user.passwordHashes()));
        digest.verify(request, address, identity, account, now);
    }

    private RequestOrigin authenticated(SipRequest request, InetAddress address, Instant now) {
        List<String> names = claimed(request);
        verify(request, address, names, now);
        return new RequestOrigin.Client(
                names, address, link -> link.remote().getAddress().equals(address));
    }

    /** The URI, the URI without its scheme, or its user part. */
    private static boolean isUsernameOf(String identity, String name) {
        String bare = identity.substring(identity.indexOf(':') + 1);
        return name.equals(identity) || name.equals(bare) || bare.startsWith(name + "@");
    }

    private List<String> claimed(SipRequest request) {
        if (request.method().equals("REGISTER")) {
            return directory.namesOf(request.to().uri());
        }
        return directory.namesOf(uris(request, "P-Preferred-Identity")
                .findFirst()
                .orElse(request.from().uri()));
    }

    private List<String> identities(SipRequest request, String header) {
        return uris(request, header)
                .flatMap(uri -> directory.namesOf(uri).stream())
                .distinct()
                .toList();
    }

    private static Stream<Uri> uris(SipRequest request, String header) {
        return request.headers().items(header).stream()
                .flatMap(value -> NameAddress.tryParse(value).stream())
                .map(NameAddress::uri);
    }

    /**
     * Returns the test for the sources from which requests are accepted in a dialog that was taken over from another
     * member. {@code userId} is the dialog's remote party, and {@code hop} its next hop.
     */
    public Predicate<Link> inDialogWith(String userId, Hop hop) {
        Optional<Partner> partner = partners.stream()
                .filter(one -> directory.user(userId).isEmpty() && one.owns(userId))
                .findFirst();
        return link -> isCore(link)
                || partner.map(one -> one.trusts(link))
                        .orElseGet(() -> core.isEmpty()
                                && Addresses.text(link.remote().getAddress()).equals(hop.host()));
    }
}
