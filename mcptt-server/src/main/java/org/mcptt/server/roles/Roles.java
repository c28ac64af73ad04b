package org.mcptt.server.roles;

import java.util.List;
import java.util.function.BiFunction;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.media.MediaPolicy;
import org.mcptt.server.refusal.McpttWarning;
import org.mcptt.server.routing.Router;
import org.mcptt.server.user.User;
import org.mcptt.sip.body.McpttInfo;

/** The three functions of TS 24.379, each with the services around it, the first service outermost. */
public final class Roles {
    private final List<Service> services;
    private final OriginatingRole originating;
    private final Step controlling;
    private final Step terminating;

    /** With {@code needsSetting}, a call that leaves the mode to a device that has published none is refused. */
    public Roles(List<Service> services, Router router, MediaPolicy media, boolean needsSetting) {
        this.services = services;
        this.originating = new OriginatingRole(services, media);
        TerminatingRole callees = new TerminatingRole(router, needsSetting, media);
        this.terminating = around(
                request -> dial(callees.invite(request), 0),
                (service, next) -> request -> service.terminating(request, next, this::control));
        this.controlling = around(
                new ControllingRole(router, terminating, invitation -> dial(invitation, 0)),
                (service, next) -> request -> service.controlling(request, next));
    }

    /** Throws {@link Refusal} if it is a kind of call that no service knows. */
    public CallRequest recognise(CallRequest asked) {
        CallRequest request = asked;
        for (Service service : services) {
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

    private CalleeLeg dial(Invitation invitation, int service) {
        return service == services.size()
                ? invitation.request().submission().outbound().dial(invitation)
                : services.get(service).dialling(invitation, () -> dial(invitation, service + 1), this::control);
    }

    private Step around(Step role, BiFunction<Service, Step, Step> hook) {
        Step step = role;
        for (int i = services.size() - 1; i >= 0; i--) {
            step = hook.apply(services.get(i), step);
        }
        return step;
    }
}
