package org.mcptt.server.call.setup;

import java.util.List;
import java.util.function.BiFunction;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.media.MediaPolicy;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.sip.body.McpttInfo;

/** The three functions of TS 24.379, each with the services around it, the first service outermost. */
public final class McpttFunctions {
    private final List<CallService> services;
    private final OriginatingParticipatingFunction originating;
    private final SetupStep controlling;
    private final SetupStep terminating;

    /** With {@code needsSetting}, a call that leaves the mode to a device that has published none is refused. */
    public McpttFunctions(List<CallService> services, Router router, MediaPolicy media, boolean needsSetting) {
        this.services = services;
        this.originating = new OriginatingParticipatingFunction(services, media);
        TerminatingParticipatingFunction callees = new TerminatingParticipatingFunction(router, needsSetting, media);
        this.terminating = around(
                request -> dial(callees.invite(request), 0),
                (service, next) -> request -> service.terminating(request, next, this::control));
        this.controlling = around(
                new ControllingFunction(router, terminating, decision -> dial(decision, 0)),
                (service, next) -> request -> service.controlling(request, next));
    }

    /** Throws {@link Refusal} if it is a kind of call that no service knows. */
    public CallRequest recognise(CallRequest asked) {
        CallRequest request = asked;
        for (CallService service : services) {
            request = service.recognise(request);
        }
        String type = asked.info().get(McpttInfo.Element.SESSION_TYPE).orElse(CallRequest.PRIVATE);
        if (request.isPrivate() && !type.equalsIgnoreCase(CallRequest.PRIVATE)) {
            throw McpttWarning.FUNCTION_NOT_ALLOWED.because(
                    "the session type is " + type + ", and only private calls are served");
        }
        return request;
    }

    public CallRequest originate(CallRequest request, User caller) {
        return originating.check(request, caller);
    }

    public CalleeLeg control(CallRequest request) {
        return controlling.invite(request);
    }

    public CalleeLeg terminate(CallRequest request) {
        return terminating.invite(request);
    }

    private CalleeLeg dial(RoutingDecision decision, int service) {
        return service == services.size()
                ? decision.request().received().outbound().dial(decision)
                : services.get(service).creatingLeg(decision, () -> dial(decision, service + 1), this::control);
    }

    private SetupStep around(SetupStep role, BiFunction<CallService, SetupStep, SetupStep> hook) {
        SetupStep step = role;
        for (int i = services.size() - 1; i >= 0; i--) {
            step = hook.apply(services.get(i), step);
        }
        return step;
    }
}
