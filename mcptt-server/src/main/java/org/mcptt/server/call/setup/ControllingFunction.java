package org.mcptt.server.call.setup;

import java.util.Optional;

/**
 * The controlling MCPTT function (TS 24.379 11.1.1.4), which is always in the caller's system. It decides which system
 * serves the callee.
 */
record ControllingFunction(Router router) {

    /**
     * Returns the route to the partner system that serves the callee, or empty if our own terminating participating
     * function takes the call. A partner gets the commencement mode as the caller requested it.
     */
    Optional<RoutingDecision> routeToPartner(CallRequest request) {
        String calleeId = request.target();
        return router.partnerOf(calleeId)
                .map(partner -> new RoutingDecision(
                        request, calleeId, new Destination.Remote(partner), request.requestedMode()));
    }
}
