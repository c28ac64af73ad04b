package org.mcptt.server.service.preestablished;

import java.util.HashMap;
import java.util.Map;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.dialog.Offer;
import org.mcptt.sip.dialog.Session;
import org.mcptt.sip.sdp.Sdp;

/**
 * Tracks a call's unanswered re-INVITEs, so that they can be withdrawn when the call ends. The pre-established session
 * outlives the call, and would otherwise still send those that are queued.
 */
final class PendingOffers {
    private final Map<Integer, Offer> pending = new HashMap<>();
    private int nextNumber;

    void send(Session session, Sdp sdp, Extras extras) {
        int number = nextNumber++;
        Offer offer = new Offer(sdp, extras, false, response -> {
            if (!response.isProvisional()) {
                pending.remove(number);
            }
        });
        pending.put(number, offer);
        session.offer(offer);
    }

    void withdrawAll(Session session) {
        pending.values().forEach(session::withdraw);
        pending.clear();
    }
}
