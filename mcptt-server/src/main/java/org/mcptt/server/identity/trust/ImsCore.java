package org.mcptt.server.identity.trust;

import java.util.List;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.transport.Link;

/** The IMS core: where requests to users leave, and whose asserted identities count. */
public record ImsCore(Uri route, List<AddressBlock> trusted) {
    public boolean trusts(Link source) {
        return AddressBlock.anyHolds(trusted, source);
    }
}
