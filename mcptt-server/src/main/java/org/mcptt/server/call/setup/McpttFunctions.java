package org.mcptt.server.call.setup;

import java.util.List;
import java.util.function.Function;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.media.MediaPolicy;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.sip.body.McpttInfo;

/**
 * Passes a call request through the three MCPTT functions of TS 24.379: originating participating, controlling, and
 * terminating participating. The services have a hook inside the first function, and wrap the other two, with the
 * first service outermost. Every method throws a {@link Refusal} if the call is not allowed.
 */
public final class McpttFunctions {
    private final List<CallService> services;
    private final List<CallService> legServices;
    private final OriginatingParticipatingFunction originating;
    private final ControllingFunction controlling;
    private final TerminatingParticipatingFunction terminating;

    /** If {@code needsSetting} is true, a call that requests no mode is refused unless the called device has published one. */
    public McpttFunctions(List<CallService> services, Router router, MediaPolicy media, boolean needsSetting) {
        this.services = services;
        this.legServices = services;
        this.originating = new OriginatingParticipatingFunction(services, media);
        this.controlling = new ControllingFunction(router);
        this.terminating = new TerminatingParticipatingFunction(router, needsSetting, media);
    }

    private McpttFunctions(McpttFunctions real) {
        this.services = real.services;
        this.legServices = List.of();
        this.originating = real.originating;
        this.controlling = real.controlling;
        this.terminating = real.terminating;
    }

    /** Returns the same functions without {@link CallService#creatingLeg}, which is where a service acts on a decision. */
    public McpttFunctions decisionsOnly() {
        return new McpttFunctions(this);
    }

    /** Lets each service recognise its own kind of call, and refuses a session type that none of them knows. */
    public CallRequest recognise(CallRequest received) {
        CallRequest request = received;
        for (CallService service : services) {
            request = service.recognise(request);
        }
        String type = received.info().get(McpttInfo.Element.SESSION_TYPE).orElse(CallRequest.PRIVATE);
        if (request.isPrivate() && !type.equalsIgnoreCase(CallRequest.PRIVATE)) {
            throw McpttWarning.FUNCTION_NOT_ALLOWED.because(
                    "the session type is " + type + ", and only private calls are served");
        }
        return request;
    }

    /** Runs the originating participating function for one of our own users. */
    public CallRequest originate(CallRequest request, User caller) {
        return originating.check(request, caller);
    }

    /** Runs the controlling function, and then the terminating participating function if the callee is our own user. */
    public CalleeLeg control(CallRequest request, Function<RoutingDecision, CalleeLeg> legFactory) {
        return new Chain(legFactory).control(request);
    }

    /** Runs the terminating participating function for a call from a partner system. */
    public CalleeLeg terminate(CallRequest request, Function<RoutingDecision, CalleeLeg> legFactory) {
        return new Chain(legFactory).terminate(request, 0);
    }

    /**
     * Passes one call through the services' hooks. In each method, {@code index} is the position of the next service.
     */
    private final class Chain {
        private final Function<RoutingDecision, CalleeLeg> legFactory;

        Chain(Function<RoutingDecision, CalleeLeg> legFactory) {
            this.legFactory = legFactory;
        }

        CalleeLeg control(CallRequest request) {
            return control(request, 0);
        }

        private CalleeLeg control(CallRequest request, int index) {
            if (index < services.size()) {
                return services.get(index).controlling(request, next -> control(next, index + 1));
            }
            return controlling
                    .routeToPartner(request)
                    .map(decision -> createLeg(decision, 0))
                    .orElseGet(() -> terminate(request, 0));
        }

        CalleeLeg terminate(CallRequest request, int index) {
            if (index < services.size()) {
                return services.get(index).terminating(request, next -> terminate(next, index + 1), this::control);
            }
            return createLeg(terminating.route(request), 0);
        }

        private CalleeLeg createLeg(RoutingDecision decision, int index) {
            if (index < legServices.size()) {
                return legServices
                        .get(index)
                        .creatingLeg(decision, () -> createLeg(decision, index + 1), this::control);
            }
            return AutomaticOnlyLeg.ifNeeded(legFactory.apply(decision), decision);
        }
    }
}
