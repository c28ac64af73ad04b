package org.mcptt.server.roles;

import java.util.Optional;
import org.mcptt.server.commencement.Commencement;
import org.mcptt.server.media.MediaPolicy;
import org.mcptt.server.refusal.McpttWarning;
import org.mcptt.server.registry.Device;
import org.mcptt.server.rights.CallRights;
import org.mcptt.server.routing.Destination;
import org.mcptt.server.routing.Router;
import org.mcptt.server.user.Right;
import org.mcptt.server.user.User;
import org.mcptt.sip.body.AnswerMode;

/** The callee's participating function (TS 24.379 11.1.1.3.2), for our own controlling function and for partners'. */
record TerminatingRole(Router router, boolean needsSetting, MediaPolicy media) {
    /** Throws the first {@link Refusal} in the standard's order. */
    Invitation invite(CallRequest request) {
        String calleeId = request.target();
        User callee = request.find("the callee is a user", () -> router.user(calleeId));
        Device device = request.find(
                "the callee's device is registered",
                () -> router.deviceOf(callee, request.now()).orElseThrow(() -> Router.unreachable(callee)));
        Optional<AnswerMode> setting = device.binding().answerMode();
        if (needsSetting && request.asked() == Commencement.UNSPECIFIED) {
            request.check(Check.SETTING, "the device has published a setting", () -> {
                if (setting.isEmpty()) {
                    throw McpttWarning.NO_SETTING.because("no mode was asked for, and the callee has published none");
                }
            });
        }
        request.check(
                Check.MAY_BE_CALLED,
                "the callee may be called",
                () -> CallRights.require(callee, Right.PRIVATE_CALL_PARTICIPATION, McpttWarning.NOT_TO_BE_CALLED));
        request.check(
                Check.MAY_BE_CALLED,
                "the callee takes calls from this caller",
                () -> CallRights.requireMayBeCalled(callee, request.callerId()));
        Commencement commencement = request.asked().resolve(setting);
        if (commencement == Commencement.MANUAL) {
            request.caller()
                    .ifPresent(caller -> request.check(
                            Check.MODE_RIGHT,
                            "the caller may make a call that rings",
                            () -> CallRights.requireMode(caller, AnswerMode.MANUAL)));
        }
        if (request.caller().isEmpty()) {
            media.requireAcceptable(request.submission().offer());
        }
        return new Invitation(request, callee.id(), new Destination.Local(callee, device), commencement);
    }
}
