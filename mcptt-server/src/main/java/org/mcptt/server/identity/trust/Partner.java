package org.mcptt.server.identity.trust;

import java.util.Collections;
import java.util.List;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.transport.Link;

/**
 * A partner MCPTT system, with which this one exchanges calls.
 *
 * @param identity its public service identity
 * @param routes where requests to it are sent, in order of preference
 * @param certificateNames if there are any, its requests must come over TLS with a certificate for one of them
 */
public record Partner(
        String domain,
        String identity,
        List<Uri> routes,
        List<AddressBlock> trusted,
        List<String> certificateNames,
        List<String> aliasDomains) {
    /** Returns the route to put in a request. The SIP stack replaces it when it fails over to another. */
    public Uri route() {
        return routes.get(0);
    }

    public boolean trusts(Link source) {
        return AddressBlock.anyContains(trusted, source)
                && (certificateNames.isEmpty() || !Collections.disjoint(certificateNames, source.certifiedNames()));
    }

    /** Returns whether an MCPTT ID is in the partner's domain. */
    public boolean owns(String id) {
        return id.endsWith("@" + domain);
    }

    public boolean ownsAlias(String id) {
        return aliasDomains.stream().anyMatch(aliasDomain -> id.endsWith("@" + aliasDomain));
    }
}
