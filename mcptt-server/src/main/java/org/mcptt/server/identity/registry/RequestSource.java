package org.mcptt.server.identity.registry;

import java.util.List;
import java.util.Optional;
import org.mcptt.sip.message.NameAddress;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.transport.Flow;
import org.mcptt.sip.transport.Hop;

/**
 * What a request shows of the device that sent it, by which its registration is told from the identity's others.
 *
 * @param hop where the request came from, which is a proxy if there is one
 * @param sentBy the address in the last Via, which the device wrote
 */
public record RequestSource(Hop hop, Optional<NameAddress> contact, Optional<Uri> sentBy) {

    /** Returns the MCPTT contacts that fit the request best, from oldest to newest, or none if none fits. */
    List<Registration> among(List<Registration> registrations) {
        int best = registrations.stream().mapToInt(this::fit).max().orElse(0);
        return best == 0
                ? List.of()
                : registrations.stream().filter(one -> fit(one) == best).toList();
    }

    /** Each sign outweighs all that follow it, because devices behind different NATs may write the same address. */
    private int fit(Registration registration) {
        if (registration.otherService() || registration.isOpaque()) {
            return 0;
        }
        Uri registered = Uri.parse(registration.contact());
        Flow flow = registration.flow();
        boolean instance = contact.flatMap(address -> address.parameters().get("+sip.instance"))
                .filter(id -> !id.isEmpty() && id.equals(registration.instance()))
                .isPresent();
        boolean source =
                flow != null && registration.path().isEmpty() && flow.hop().equals(hop);
        boolean uri = contact.filter(address -> address.uri().addressOfRecord().equals(registered.addressOfRecord()))
                .isPresent();
        boolean via = sentBy.filter(last -> last.host().equals(registered.host()) && last.port() == registered.port())
                .isPresent();
        return (instance ? 8 : 0) + (source ? 4 : 0) + (uri ? 2 : 0) + (via ? 1 : 0);
    }
}
