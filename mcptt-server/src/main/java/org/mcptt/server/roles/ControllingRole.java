package org.mcptt.server.roles;

import java.util.function.Function;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.routing.Destination;
import org.mcptt.server.routing.Router;

/** The controlling function (TS 24.379 11.1.1.4), which is always in the caller's system. */
record ControllingRole(Router router, Step terminating, Function<Invitation, CalleeLeg> dial) implements Step {
    @Override
    public CalleeLeg invite(CallRequest request) {
        String calleeId = request.target();
        return router.partnerOf(calleeId)
                .map(partner ->
                        dial.apply(new Invitation(request, calleeId, new Destination.Remote(partner), request.asked())))
                .orElseGet(() -> terminating.invite(request));
    }
}
