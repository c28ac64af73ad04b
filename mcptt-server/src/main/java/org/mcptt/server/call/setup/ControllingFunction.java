package org.mcptt.server.call.setup;

import java.util.function.Function;
import org.mcptt.server.call.CalleeLeg;

/** The controlling function (TS 24.379 11.1.1.4), which is always in the caller's system. */
record ControllingFunction(Router router, SetupStep terminating, Function<RoutingDecision, CalleeLeg> dial)
        implements SetupStep {
    @Override
    public CalleeLeg invite(CallRequest request) {
        String calleeId = request.target();
        return router.partnerOf(calleeId)
                .map(partner -> dial.apply(new RoutingDecision(
                        request, calleeId, new Destination.Remote(partner), request.requestedMode())))
                .orElseGet(() -> terminating.invite(request));
    }
}
