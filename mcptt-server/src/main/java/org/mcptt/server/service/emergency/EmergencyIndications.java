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

/** What messages say of an emergency. */
final class EmergencyIndications {
    private EmergencyIndications() {}

    static McpttInfo of(boolean emergency, boolean alert) {
        return McpttInfo.EMPTY
                .with(McpttInfo.Element.EMERGENCY_IND, emergency)
                .with(McpttInfo.Element.ALERT_IND, alert);
    }

    /** For the other party. The location goes with the alert. */
    static Extras declaring(String priority, boolean alert, Bodies from) {
        List<Body> location = from.all(McpttInfo.LOCATION_MEDIA_TYPE).stream()
                .limit(alert ? 1 : 0)
                .map(part -> new Body(Headers.of("Content-Type", McpttInfo.LOCATION_MEDIA_TYPE), part.octets()))
                .toList();
        return new Extras(Headers.of("Resource-Priority", priority), of(true, alert), location);
    }

    /** Warns that an INFO follows. */
    static Headers infoPending(String agent) {
        return McpttWarning.INFO_PENDING.response(agent).headers();
    }

    static void requireNoImminentPeril(McpttInfo info) {
        if (info.isSet(McpttInfo.Element.IMMINENT_PERIL_IND)) {
            throw McpttWarning.CONTRADICTION.because("the request has both emergency-ind and imminentperil-ind");
        }
    }

    /** Throws the 403 that takes the client out of its emergency state. */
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

    /** A partner's user, who is absent, has been checked by the partner. */
    static boolean may(Optional<User> user, Right right) {
        return user.map(ours -> ours.may(right)).orElse(true);
    }
}
