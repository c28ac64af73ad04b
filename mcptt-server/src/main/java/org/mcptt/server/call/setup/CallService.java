package org.mcptt.server.call.setup;

import java.util.function.Supplier;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.InCallService;
import org.mcptt.server.identity.profile.User;

/**
 * The hooks by which a service takes part in call set-up, in the order in which they run. Each runs on the call's thread
 * and may throw a {@link Refusal}.
 *
 * <p>The first four hooks decide, and also run in the operator's dry run. They may have side effects only through the
 * request's {@link SetupContext}, or in a leg that they return, which a dry run never invites.
 */
public interface CallService extends InCallService {

    /** Recognises the service's own kind of call. It runs before any rights check, for our callers and for a partner's. */
    default CallRequest recognise(CallRequest request) {
        return request;
    }

    /** Runs in the originating participating function, after the right to call is checked and before the may-call list. */
    default CallRequest originating(CallRequest request, User caller) {
        return request;
    }

    /** Wraps the controlling function. */
    default CalleeLeg controlling(CallRequest request, SetupStep next) {
        return next.invite(request);
    }

    /** Wraps the terminating participating function. To call someone else, start again at {@code controlling}. */
    default CalleeLeg terminating(CallRequest request, SetupStep next, SetupStep controlling) {
        return next.invite(request);
    }

    /** Wraps the creation of the leg to one device or partner. It never runs in a dry run, so it may have side effects. */
    default CalleeLeg creatingLeg(RoutingDecision decision, Supplier<CalleeLeg> next, SetupStep controlling) {
        return next.get();
    }
}
