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
 * Which new requests go first when the server is busy, and whose share each takes. It only orders them: whatever is served
 * still passes every check.
 */
public final class OverloadClassifier {
    private static final String EMERGENCY = "emergency-ind";

    /** The text of the element, wrapped or not, and escaped as in a Refer-To or not. */
    private static final Pattern TRUE = Pattern.compile("(?i)(?:>|%3e)(?:\\s|%20|%0[ad])*(?:true|1)");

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
            // A partner has checked its own user, and speaks for many.
            return new Triage(looksLikeEmergency(request), "");
        }
        // On a pre-established session, a REFER does a BYE's work.
        boolean urgent = Referral.isLeaving(request)
                || (looksLikeEmergency(request)
                        && registry.device(identities.get(), "", now)
                                .flatMap(device ->
                                        directory.user(device.binding().userId()))
                                .filter(user -> user.may(Right.EMERGENCY_PRIVATE_CALL))
                                .isPresent());
        // With the address, so that nobody can use up a share by borrowing its owner's name.
        return new Triage(urgent, source.remote().getAddress().getHostAddress() + identities.get());
    }

    /** Without parsing the XML, since this also runs for every request that is then shed. */
    private static boolean looksLikeEmergency(SipRequest request) {
        if (!request.method().equals("INVITE") && !request.method().equals("REFER")) {
            return false;
        }
        String text = new String(request.body(), ISO_8859_1);
        text = request.method().equals("REFER")
                ? text + request.header("Refer-To").orElse("")
                : text;
        int start = text.indexOf(EMERGENCY);
        int end = start < 0 ? -1 : text.indexOf(EMERGENCY, start + 1);
        return end > 0
                && TRUE.matcher(text)
                        .region(start, Math.min(end, start + MAX_ELEMENT_LENGTH))
                        .find();
    }
}
