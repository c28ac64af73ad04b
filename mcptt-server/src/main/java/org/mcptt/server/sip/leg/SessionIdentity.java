package org.mcptt.server.sip.leg;

import org.mcptt.server.call.CallAttempt;
import org.mcptt.sip.message.Mcptt;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.transport.ListeningPoint;

/** The URI by which a party knows a call or a pre-established session (TS 24.379 4.5). */
public final class SessionIdentity {
    private SessionIdentity() {}

    public static String of(ListeningPoint point, CallAttempt attempt) {
        return point.uri("call-" + attempt.id());
    }

    /** At the address of another identity of ours. */
    public static String atAddressOf(String other, CallAttempt attempt) {
        return other.replaceFirst(":[^@]*@", ":call-" + attempt.id() + "@");
    }

    public static String contact(String identity) {
        return "<" + identity + ">" + Mcptt.FEATURE_TAGS + ";isfocus";
    }

    /** Whatever a client has done to its host and parameters. */
    public static boolean isSame(String ours, String other) {
        return Uri.tryParse(other).map(Uri::user).equals(Uri.tryParse(ours).map(Uri::user));
    }
}
