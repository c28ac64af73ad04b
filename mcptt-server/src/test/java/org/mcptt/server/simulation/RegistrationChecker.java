package org.mcptt.server.simulation;

import java.util.HashSet;
import java.util.Set;

/** Checks that the server knows a user from the 200 to the first REGISTER until the handset deregisters. */
final class RegistrationChecker {
    private final SimulationContext context;
    private final Set<String> registered = new HashSet<>();
    private final Set<String> left = new HashSet<>();

    /** The transactions that began while their sender was registered. */
    private final Set<String> fromRegistered = new HashSet<>();

    RegistrationChecker(SimulationContext context) {
        this.context = context;
    }

    void onRequest(String user, SipText request) {
        if (request.isRequest("REGISTER") && request.header("Expires").equals("0")) {
            left.add(user);
        } else if (registered.contains(user)) {
            fromRegistered.add(request.transaction());
        }
    }

    void onResponse(String user, SipText request, SipText response) {
        if (request.isRequest("REGISTER") && response.status == 200) {
            registered.add(user);
            context.coverIf(request.text.contains(";expires=0") && !left.contains(user), CoveragePoint.CONTACT_REMOVED);
        } else if (fromRegistered.contains(request.transaction()) && !left.contains(user)) {
            context.require(
                    !response.outcome().endsWith("_141"),
                    Rule.REGISTERED,
                    () -> user + " is registered, and is refused as unknown");
            context.coverIf(
                    response.status == 200
                            && request.header("P-Asserted-Identity").contains("+"),
                    CoveragePoint.ASSERTED_AS_NUMBER);
        }
    }
}
