package org.mcptt.server.identity.trust;

import java.net.InetAddress;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.transport.Link;

/** The verified sender of a request: a client of this system, or a partner system. */
public sealed interface RequestOrigin {
    /** Returns the test for the sources from which later requests in the same dialog are accepted. */
    Predicate<Link> trusts();

    /**
     * A client of this system.
     *
     * @param publicIdentities the identities that the core asserted or digest authentication proved, with every spelling of a
     *     telephone number; empty if the core asserted none
     * @param address the client's own IP address, or null if the request came through a core
     */
    record Client(List<String> publicIdentities, @Nullable InetAddress address, Predicate<Link> trusts)
            implements RequestOrigin {}

    /** A partner system. The sender is one of {@code partners}, which the source does not tell apart. */
    record PartnerSystem(List<Partner> partners, Predicate<Link> trusts) implements RequestOrigin {}
}
