package org.mcptt.sip.message;

import java.util.Locale;

/** The identifiers that mark SIP traffic as MCPTT (TS 24.379 annexes D and E). */
public final class Mcptt {
    /** The IMS communication service identifier. */
    public static final String ICSI = "urn:urn-7:3gpp-service.ims.icsi.mcptt";

    private static final String MCPTT_TAG = "+g.3gpp.mcptt";
    private static final String ICSI_TAG = "+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\"";

    /** Both MCPTT media feature tags, as parameters to append to a Contact. */
    public static final String FEATURE_TAGS = ";" + MCPTT_TAG + ";" + ICSI_TAG;

    /** The Accept-Contact headers that ask the IMS core for a device with both feature tags. */
    public static final Headers ACCEPT_CONTACT = Headers.of(
            "Accept-Contact", "*;" + MCPTT_TAG + ";require;explicit",
            "Accept-Contact", "*;" + ICSI_TAG + ";require;explicit");

    private Mcptt() {}

    /** Returns whether the request's Accept-Contact names the MCPTT service. */
    public static boolean isAskedFor(SipRequest request) {
        return request.headers().lines("Accept-Contact").stream()
                .anyMatch(line -> line.toLowerCase(Locale.ROOT).contains("icsi.mcptt"));
    }

    /** Returns whether the Contact has either MCPTT feature tag. */
    public static boolean isTagged(NameAddress contact) {
        return contact.parameters().has(MCPTT_TAG)
                || contact.parameters()
                        .get("+g.3gpp.icsi-ref")
                        .orElse("")
                        .toLowerCase(Locale.ROOT)
                        .contains("icsi.mcptt");
    }
}
