package org.mcptt.server.roles;

import java.time.Instant;
import org.mcptt.server.refusal.Refusal;
import org.mcptt.server.routing.Destination;
import org.mcptt.server.routing.Router;

/** The controlling function (TS 24.379 11.1.1.4), which is always in the caller's system. */
public final class ControllingRole {
    private final Router router;
    private final TerminatingRole terminating;

    public ControllingRole(Router router, TerminatingRole terminating) {
        this.router = router;
        this.terminating = terminating;
    }

    /** Throws {@link Refusal}. */
    public Invitation invite(CallRequest request, Instant now) {
        String calleeId = request.target();
        return router.partnerOf(calleeId)
                .map(partner -> new Invitation(request, calleeId, new Destination.Remote(partner), request.asked()))
                .orElseGet(() -> terminating.invite(request, now));
    }
}
