package org.mcptt.sip.netty;

import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import javax.naming.InvalidNameException;
import javax.naming.ldap.LdapName;
import javax.naming.ldap.Rdn;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.transport.Addresses;

/** Finds the SIP domains and the addresses that a certificate is for (RFC 5922 7.1). */
final class CertificateNames {
    private static final int DNS_NAME = 2;
    private static final int URI = 6;
    private static final int IP_ADDRESS = 7;

    private CertificateNames() {}

    /**
     * Returns the names in canonical form. They are compared whole, so a wildcard matches nothing (RFC 5922 7.2).
     *
     * <p>Beyond the RFC, DNS names count next to {@code sip:} URIs and IP addresses count too, as they do in HTTPS. A URI
     * that is not a domain's, such as a user's, is returned whole and so matches no host.
     */
    static List<String> of(X509Certificate certificate) {
        try {
            Collection<List<?>> alternatives = certificate.getSubjectAlternativeNames();
            List<String> names = new ArrayList<>();
            boolean hasOnlyAddresses = true;
            for (List<?> alternative : alternatives == null ? List.<List<?>>of() : alternatives) {
                int type = (Integer) alternative.get(0);
                String value = String.valueOf(alternative.get(1));
                hasOnlyAddresses &= type == IP_ADDRESS;
                if (type == URI) {
                    names.add(domainOf(value));
                } else if (type == DNS_NAME || type == IP_ADDRESS) {
                    names.add(Uri.canonicalHost(value));
                }
            }
            if (hasOnlyAddresses) {
                names.addAll(commonName(certificate));
            }
            return List.copyOf(names);
        } catch (CertificateParsingException | InvalidNameException unreadable) {
            return List.of();
        }
    }

    private static String domainOf(String text) {
        return Uri.tryParse(text)
                .filter(uri -> uri.scheme().equals("sip") && uri.user().isEmpty())
                .map(Uri::host)
                .orElseGet(() -> Uri.canonicalHost(text.replaceFirst("^sip:(?=.+@)", "")));
    }

    /** Returns the subject's most specific common name, if it is not an IP address. */
    private static List<String> commonName(X509Certificate certificate) throws InvalidNameException {
        return new LdapName(certificate.getSubjectX500Principal().getName())
                .getRdns().stream()
                        .filter(part -> part.getType().equalsIgnoreCase("CN"))
                        .reduce((general, specific) -> specific)
                        .map(Rdn::getValue)
                        .map(name -> Uri.canonicalHost(name.toString()))
                        .filter(name -> !Addresses.isLiteral(name))
                        .stream()
                        .toList();
    }
}
