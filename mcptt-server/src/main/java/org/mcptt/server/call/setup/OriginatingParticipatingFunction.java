package org.mcptt.server.call.setup;

import java.util.List;
import org.mcptt.server.call.CommencementMode;
import org.mcptt.server.identity.profile.Right;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.media.MediaPolicy;
import org.mcptt.server.support.McpttWarning;

/**
 * The originating participating MCPTT function (TS 24.379 11.1.1.3.1.1). It serves the caller, and checks that the
 * caller is authorised to make this call and that the offered media are acceptable.
 */
record OriginatingParticipatingFunction(List<CallService> services, MediaPolicy media) {
    /**
     * Runs the checks in the standard's order, and throws a {@link Refusal} at the first that fails. Returns the
     * request as the services have changed it.
     */
    CallRequest check(CallRequest incoming, User caller) {
        CallRequest normalised = incoming.withTargets(
                incoming.needs(SetupCheck.ONE_CALLEE) ? List.of(incoming.target()) : incoming.callees());
        normalised.check(
                SetupCheck.CALLING_RIGHT,
                "the caller may make private calls",
                () -> CallRights.require(caller, Right.PRIVATE_CALL, McpttWarning.NO_PRIVATE_CALLS));
        normalised
                .answerMode()
                .ifPresent(mode -> normalised.check(
                        SetupCheck.MODE_RIGHT,
                        "the caller may ask for that mode",
                        () -> CallRights.requireMode(caller, mode)));
        CallRequest request = applyServices(normalised, caller);
        request.check(
                SetupCheck.MAY_CALL,
                "the caller may call this callee",
                () -> CallRights.requireMayCall(caller, request.target()));
        media.requireAcceptable(request.received().offer());
        if (request.requestedMode() == CommencementMode.FORCED) {
            request.check(
                    SetupCheck.MODE_RIGHT,
                    "the caller may force an automatic answer",
                    () -> CallRights.require(caller, Right.FORCE_AUTO_ANSWER, McpttWarning.NO_FORCING));
        }
        return request;
    }

    private CallRequest applyServices(CallRequest incoming, User caller) {
        CallRequest request = incoming;
        for (CallService service : services) {
            request = service.originating(request, caller);
        }
        return request;
    }
}
