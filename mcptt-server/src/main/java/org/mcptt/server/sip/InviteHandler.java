package org.mcptt.server.sip;

import java.util.function.Consumer;
import org.mcptt.server.identity.trust.RequestOrigin;
import org.mcptt.server.identity.trust.TrustPolicy;
import org.mcptt.server.sip.flow.RemoteParties;
import org.mcptt.sip.transaction.ServerTransaction;

/**
 * Handles the initial INVITE of an on-demand call. It authenticates the sender and passes the request to
 * {@link CallSetup}.
 */
public final class InviteHandler implements Consumer<ServerTransaction> {
    private final String identity;
    private final TrustPolicy trust;
    private final RemoteParties parties;
    private final CallSetup callSetup;

    public InviteHandler(String identity, TrustPolicy trust, RemoteParties parties, CallSetup callSetup) {
        this.identity = identity;
        this.trust = trust;
        this.parties = parties;
        this.callSetup = callSetup;
    }

    @Override
    public void accept(ServerTransaction transaction) {
        RequestOrigin origin = trust.origin(transaction.request(), transaction.source(), Requests.now(transaction));
        callSetup.start(transaction, origin, new InviteOrigin(transaction, origin, parties, identity));
    }
}
