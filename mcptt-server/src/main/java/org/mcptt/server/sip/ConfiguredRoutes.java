package org.mcptt.server.sip;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.mcptt.server.identity.trust.ImsCore;
import org.mcptt.server.identity.trust.Partner;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.transaction.SipStack;
import org.mcptt.sip.transport.Addresses;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells the SIP stack the routes to the IMS core and to the partners, so that it can fail over between them. */
public final class ConfiguredRoutes {
    private static final Logger LOG = LoggerFactory.getLogger(ConfiguredRoutes.class);

    private final SipStack stack;
    private final List<List<Uri>> lists;

    public ConfiguredRoutes(SipStack stack, Optional<ImsCore> core, List<Partner> partners) {
        this.stack = stack;
        this.lists = Stream.concat(
                        core.map(ImsCore::routes).stream(), partners.stream().map(Partner::routes))
                .toList();
        lists.forEach(stack::addAlternativeRoutes);
    }

    /**
     * Looks the routes' names up in the background, so that the first call does not wait for DNS. The listeners must be
     * bound, because they decide which records are of use.
     */
    public void lookUp() {
        lists.stream()
                .flatMap(List::stream)
                .filter(route -> !Addresses.isLiteral(route.host()))
                .distinct()
                .forEach(route -> {
                    var unused = stack.lookUp(route).thenAccept(found -> {
                        if (!found) {
                            LOG.warn("the route {} does not resolve to an address that we can use", route);
                        }
                    });
                });
    }

    public SipStack.Hops hops() {
        return stack.hops();
    }
}
