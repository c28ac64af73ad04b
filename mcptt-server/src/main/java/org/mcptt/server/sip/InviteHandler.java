package org.mcptt.server.sip;

import java.util.List;
import java.util.function.Consumer;
import org.mcptt.server.call.Attempt;
import org.mcptt.server.leg.IncomingLeg;
import org.mcptt.server.trust.Origin;
import org.mcptt.server.trust.Trust;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.ResourceList;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.transaction.ServerTransaction;

/** An initial INVITE that asks for a call. */
public final class InviteHandler implements Consumer<ServerTransaction> {
    private final String identity;
    private final Trust trust;
    private final Switchboard switchboard;

    public InviteHandler(String identity, Trust trust, Switchboard switchboard) {
        this.identity = identity;
        this.trust = trust;
        this.switchboard = switchboard;
    }

    @Override
    public void accept(ServerTransaction transaction) {
        Origin origin = trust.origin(transaction.request(), transaction.source(), Serving.now(transaction));
        switchboard.connect(transaction, origin, new Entrance() {
            @Override
            public SipRequest invite() {
                return transaction.request();
            }

            @Override
            public List<String> targets(Bodies bodies) {
                return bodies.resourceList().map(ResourceList::entries).orElse(List.of());
            }

            @Override
            public Opened open(Attempt attempt, Bodies bodies) {
                return new Opened(IncomingLeg.of(transaction, attempt, origin, identity), bodies.sdp());
            }
        });
    }
}
