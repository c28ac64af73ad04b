package org.mcptt.server.sip;

import java.util.List;
import org.mcptt.server.call.CallAttempt;
import org.mcptt.server.identity.trust.RequestOrigin;
import org.mcptt.server.sip.flow.RemoteParties;
import org.mcptt.server.sip.leg.IncomingLeg;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.ResourceList;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.transaction.ServerTransaction;

/**
 * The {@link CallOrigin} of an on-demand call, which is requested by an INVITE. {@code identity} is our public service
 * identity.
 */
record InviteOrigin(ServerTransaction transaction, RequestOrigin origin, RemoteParties parties, String identity)
        implements CallOrigin {

    @Override
    public SipRequest invite() {
        return transaction.request();
    }

    @Override
    public List<String> targets(Bodies bodies) {
        return bodies.resourceList().map(ResourceList::entries).orElse(List.of());
    }

    @Override
    public Opened open(CallAttempt attempt, Bodies bodies) {
        return new Opened(
                IncomingLeg.of(transaction, attempt, parties.sender(transaction, origin, attempt.callerId()), identity),
                bodies.sdp());
    }
}
