package org.mcptt.server.service.emergency;

import java.util.List;
import java.util.Optional;
import org.mcptt.server.identity.profile.Right;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.Headers;

/** Builds the headers and body elements that signal an emergency, and checks the rights that an emergency needs. */
final class EmergencyIndications {
    private EmergencyIndications() {}

    static McpttInfo of(boolean emergency, boolean alert) {
        return McpttInfo.EMPTY
                .with(McpttInfo.Element.EMERGENCY_IND, emergency)
                .with(McpttInfo.Element.ALERT_IND, alert);
    }

    /** Returns what tells the other party of an emergency. The sender's location is included only with an alert. */
    static Extras declaring(String priority, boolean alert, Bodies received) {
        List<Body> location = received.all(McpttInfo.LOCATION_MEDIA_TYPE).stream()
                .limit(alert ? 1 : 0)
                .map(part -> new Body(Headers.of("Content-Type", McpttInfo.LOCATION_MEDIA_TYPE), part.octets()))
                .toList();
        return new Extras(Headers.of("Resource-Priority", priority), of(true, alert), location);
    }

    /** Returns the Warning header which tells the client that an INFO will follow. */
    static Headers infoPending(String agent) {
        return McpttWarning.INFO_PENDING.response(agent).headers();
    }

    static void requireNoImminentPeril(McpttInfo info) {
        if (info.isSet(McpttInfo.Element.IMMINENT_PERIL_IND)) {
            throw McpttWarning.CONTRADICTION.because("the request has both emergency-ind and imminentperil-ind");
        }
    }

    /**
     * Checks that the user may have an emergency call, and with this peer if one is given. Otherwise it throws the 403
     * that takes the client out of its emergency state.
     */
    static void requireRight(User user, Optional<String> peerId) {
        if (!user.may(Right.EMERGENCY_PRIVATE_CALL)) {
            throw Refusal.withInfo(
                    403, of(false, false), user.id() + " lacks the right " + Right.EMERGENCY_PRIVATE_CALL);
        }
        if (!user.emergencyRecipients().isEmpty()
                && peerId.filter(id -> !user.emergencyRecipients().contains(id)).isPresent()) {
            throw Refusal.withInfo(403, of(false, false), "the other party is not in the user's emergency-recipients");
        }
    }

    /**
     * Returns whether the user has the right. An empty user is a partner system's, which has checked the right itself.
     */
    static boolean may(Optional<User> user, Right right) {
        return user.map(local -> local.may(right)).orElse(true);
    }
}
