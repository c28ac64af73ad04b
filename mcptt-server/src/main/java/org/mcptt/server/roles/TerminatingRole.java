package org.mcptt.server.roles;

import java.util.Optional;
import org.mcptt.server.commencement.Commencement;
import org.mcptt.server.media.MediaPolicy;
import org.mcptt.server.refusal.McpttWarning;
import org.mcptt.server.registry.Device;
import org.mcptt.server.rights.CallRights;
import org.mcptt.server.routing.Destination;
import org.mcptt.server.routing.Router;
import org.mcptt.server.user.User;
import org.mcptt.sip.body.AnswerMode;

/** The callee's participating function (TS 24.379 11.1.1.3.2), for our own controlling function and for partners'. */
record TerminatingRole(Router router, boolean needsSetting, MediaPolicy media) {
    /** Throws the first {@link Refusal} in the standard's order. */
    Invitation invite(CallRequest request) {
        User callee = router.user(request.target());
        Device device = router.deviceOf(callee, request.now()).orElseThrow(() -> Router.unreachable(callee));
        Optional<AnswerMode> setting = device.binding().answerMode();
        if (needsSetting
                && request.needs(Check.SETTING)
                && request.asked() == Commencement.UNSPECIFIED
                && setting.isEmpty()) {
            throw McpttWarning.NO_SETTING.because("no mode was asked for, and the callee has published none");
        }
        if (request.needs(Check.MAY_BE_CALLED)) {
            CallRights.requireMayBeCalled(callee, request.callerId());
        }
        Commencement commencement = request.asked().resolve(setting);
        if (commencement == Commencement.MANUAL && request.needs(Check.MODE_RIGHT)) {
            request.caller().ifPresent(caller -> CallRights.requireMode(caller, AnswerMode.MANUAL));
        }
        if (request.caller().isEmpty()) {
            media.requireAcceptable(request.submission().offer());
        }
        return new Invitation(request, callee.id(), new Destination.Local(callee, device), commencement);
    }
}
