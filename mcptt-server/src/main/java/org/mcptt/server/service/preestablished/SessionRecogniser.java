package org.mcptt.server.service.preestablished;

import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.ResourceList;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.sdp.Sdp;

/**
 * Tells an INVITE that sets up a pre-established session from one that starts a call. The standard does that by the
 * public service identity (TS 24.379 8.2.2). Many deployments have one for all requests, so the body counts too.
 *
 * @param ownIdentity the public service identity that is reserved for pre-established sessions, if there is one
 */
public record SessionRecogniser(Optional<String> ownIdentity) implements Predicate<SipRequest> {
    @Override
    public boolean test(SipRequest invite) {
        try {
            Bodies bodies = Bodies.of(invite);
            if (!bodies.all(ResourceList.MEDIA_TYPE).isEmpty()) {
                return false;
            }
            return isToOwnIdentity(invite)
                    || (!asksForCall(bodies.mcpttInfo())
                            && bodies.sdp()
                                    .filter(SessionRecogniser::hasFloorControlAndIce)
                                    .isPresent());
        } catch (BadMessageException malformed) {
            // The handler reports the fault, once it has authenticated the sender.
            return isToOwnIdentity(invite);
        }
    }

    private boolean isToOwnIdentity(SipRequest invite) {
        return ownIdentity.isPresent()
                && Uri.tryParse(invite.uri()).map(Uri::addressOfRecord).equals(ownIdentity);
    }

    private static boolean asksForCall(McpttInfo info) {
        return info.isSet(McpttInfo.Element.EMERGENCY_IND)
                || Stream.of(
                                McpttInfo.Element.SESSION_TYPE,
                                McpttInfo.Element.REQUEST_URI,
                                McpttInfo.Element.CALLED_PARTY_ID)
                        .anyMatch(element -> info.get(element).isPresent());
    }

    private static boolean hasFloorControlAndIce(Sdp offer) {
        return offer.floorControl().isPresent()
                && offer.media().stream()
                        .anyMatch(stream -> stream.attribute("candidate").isPresent());
    }
}
