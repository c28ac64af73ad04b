package org.mcptt.server.service.preestablished;

import java.util.HashMap;
import java.util.Map;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.dialog.Offer;
import org.mcptt.sip.dialog.Session;
import org.mcptt.sip.sdp.Sdp;

/** A call's unanswered re-INVITEs. Its session outlives it, and would send one that waits its turn after the call's end. */
final class PendingOffers {
    private final Map<Integer, Offer> open = new HashMap<>();
    private int made;

    void make(Session session, Sdp sdp, Extras extras) {
        int number = made++;
        Offer offer = new Offer(sdp, extras, false, response -> {
            if (!response.isProvisional()) {
                open.remove(number);
            }
        });
        open.put(number, offer);
        session.offer(offer);
    }

    void withdrawAll(Session session) {
        open.values().forEach(session::withdraw);
        open.clear();
    }
}
