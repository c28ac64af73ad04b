package org.mcptt.server.identity.trust;

import java.util.List;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.transport.Link;

/**
 * The IMS core in front of this server.
 *
 * @param routes where requests to users are sent, in order of preference
 * @param trusted the source addresses whose asserted identities are believed. DNS adds none, as it can be forged.
 */
public record ImsCore(List<Uri> routes, List<AddressBlock> trusted) {
    /** Returns the route to put in a request. The SIP stack replaces it when it fails over to another. */
    public Uri route() {
        return routes.get(0);
    }

    public boolean trusts(Link source) {
        return AddressBlock.anyContains(trusted, source);
    }
}
