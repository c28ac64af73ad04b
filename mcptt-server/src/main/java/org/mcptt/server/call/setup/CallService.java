package org.mcptt.server.call.setup;

import java.util.function.Supplier;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.InCallService;
import org.mcptt.server.identity.profile.User;

/** Where a service plugs into the three roles. Each method runs on the call's thread, and may throw {@link Refusal}. */
public interface CallService extends InCallService {
    /** Before any check, for our own callers and for partners'. */
    default CallRequest recognise(CallRequest request) {
        return request;
    }

    /** In the caller's participating function, after the rights to call and before the list of whom. */
    default CallRequest originating(CallRequest request, User caller) {
        return request;
    }

    /** In the controlling function. */
    default CalleeLeg controlling(CallRequest request, SetupStep next) {
        return next.invite(request);
    }

    /** In the callee's participating function. {@code anew} is the controlling function, for a call to someone else. */
    default CalleeLeg terminating(CallRequest request, SetupStep next, SetupStep controlling) {
        return next.invite(request);
    }

    /** After every check, for one device or partner. */
    default CalleeLeg creatingLeg(RoutingDecision decision, Supplier<CalleeLeg> next, SetupStep controlling) {
        return next.get();
    }
}
