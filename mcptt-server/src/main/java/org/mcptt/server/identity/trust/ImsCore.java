package org.mcptt.server.identity.trust;

import java.util.List;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.transport.Link;

/**
 * The IMS core in front of this server.
 *
 * @param route where requests to users are sent
 * @param trusted the source addresses whose asserted identities are believed
 */
public record ImsCore(Uri route, List<AddressBlock> trusted) {
    public boolean trusts(Link source) {
        return AddressBlock.anyContains(trusted, source);
    }
}
