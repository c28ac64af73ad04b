package org.mcptt.server.sip.leg;

import org.mcptt.server.call.CallAttempt;
import org.mcptt.sip.message.Mcptt;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.transport.ListeningPoint;

/**
 * Builds and compares MCPTT session identities. A session identity is the URI in our Contact header by which a party
 * refers to a call or a pre-established session (TS 24.379 4.5).
 */
public final class SessionIdentity {
    private SessionIdentity() {}

    public static String of(ListeningPoint point, CallAttempt attempt) {
        return point.uri("call-" + attempt.id());
    }

    /** Returns the call's session identity, with the host and port of {@code other}, which is also one of ours. */
    public static String atAddressOf(String other, CallAttempt attempt) {
        return other.replaceFirst(":[^@]*@", ":call-" + attempt.id() + "@");
    }

    public static String contact(String identity) {
        return "<" + identity + ">" + Mcptt.FEATURE_TAGS + ";isfocus";
    }

    /** Compares only the user parts, because a client may have changed the host and the parameters. */
    public static boolean isSame(String ours, String other) {
        return Uri.tryParse(other).map(Uri::user).equals(Uri.tryParse(ours).map(Uri::user));
    }
}
