package org.mcptt.server.identity.trust;

import java.net.InetAddress;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.transport.Link;

/** Where a request is from, as far as that has been proved. */
public sealed interface RequestOrigin {
    /** Where the later requests of its dialog may come from. */
    Predicate<Link> trusts();

    /**
     * One of our own clients.
     *
     * @param publicIdentities asserted by the core or authenticated by us; none if the core asserted none
     * @param address the client's own, if no core stands in between
     */
    record Client(List<String> publicIdentities, @Nullable InetAddress address, Predicate<Link> trusts)
            implements RequestOrigin {}

    /** A partner system: one of these, which share an address. */
    record PartnerSystem(List<Partner> partners, Predicate<Link> trusts) implements RequestOrigin {}
}
