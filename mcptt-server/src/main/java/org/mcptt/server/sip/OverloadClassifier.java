package org.mcptt.server.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.mcptt.server.identity.profile.Right;
import org.mcptt.server.identity.profile.UserDirectory;
import org.mcptt.server.identity.registry.Registry;
import org.mcptt.server.identity.trust.TrustPolicy;
import org.mcptt.sip.body.Referral;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.transaction.Triage;
import org.mcptt.sip.transport.Link;

/**
 * Classifies new requests for overload control: whether a request is urgent, and which sender's queue limit it counts
 * against. This affects only queueing. A request that is served still goes through every check.
 */
public final class OverloadClassifier {
    private static final String EMERGENCY_ELEMENT = "emergency-ind";

    /**
     * Matches an element's value of true, with or without a wrapping element, and also URI-escaped as in a Refer-To.
     */
    private static final Pattern TRUE_VALUE = Pattern.compile("(?i)(?:>|%3e)(?:\\s|%20|%0[ad])*(?:true|1)");

    private static final int MAX_ELEMENT_LENGTH = 200;

    private final TrustPolicy trust;
    private final Registry registry;
    private final UserDirectory directory;

    public OverloadClassifier(TrustPolicy trust, Registry registry, UserDirectory directory) {
        this.trust = trust;
        this.registry = registry;
        this.directory = directory;
    }

    Triage of(SipRequest request, Link source, Instant now) {
        Optional<List<String>> identities = trust.claimedIdentities(request, source);
        if (identities.isEmpty()) {
            // A partner system has authorised its own user. It sends for many users, so no per-sender limit applies.
            return new Triage(looksLikeEmergency(request), "");
        }
        // A REFER that leaves a call on a pre-established session is the equivalent of a BYE, so it is urgent too.
        boolean urgent = Referral.isLeaving(request)
                || (looksLikeEmergency(request)
                        && registry.device(identities.get(), "", now)
                                .flatMap(device ->
                                        directory.user(device.binding().userId()))
                                .filter(user -> user.may(Right.EMERGENCY_PRIVATE_CALL))
                                .isPresent());
        // The key includes the source address, so that nobody can use up another user's limit by claiming that user's
        // identity.
        return new Triage(urgent, source.remote().getAddress().getHostAddress() + identities.get());
    }

    /**
     * Searches the text for the emergency indication. It does not parse the XML, because it also runs for every request
     * that is then shed.
     */
    private static boolean looksLikeEmergency(SipRequest request) {
        if (!request.method().equals("INVITE") && !request.method().equals("REFER")) {
            return false;
        }
        String text = new String(request.body(), ISO_8859_1);
        text = request.method().equals("REFER")
                ? text + request.header("Refer-To").orElse("")
                : text;
        int start = text.indexOf(EMERGENCY_ELEMENT);
        int end = start < 0 ? -1 : text.indexOf(EMERGENCY_ELEMENT, start + 1);
        return end > 0
                && TRUE_VALUE
                        .matcher(text)
                        .region(start, Math.min(end, start + MAX_ELEMENT_LENGTH))
                        .find();
    }
}
