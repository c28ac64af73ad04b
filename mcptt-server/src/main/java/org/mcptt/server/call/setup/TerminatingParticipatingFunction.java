package org.mcptt.server.call.setup;

import java.util.Optional;
import org.mcptt.server.call.CommencementMode;
import org.mcptt.server.identity.profile.Right;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.registry.Device;
import org.mcptt.server.media.MediaPolicy;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.sip.body.AnswerMode;

/**
 * The terminating participating MCPTT function (TS 24.379 11.1.1.3.2). It serves the callee: it chooses the device,
 * checks that the callee may be called, and decides the commencement mode. Calls reach it from our own controlling
 * function and from partner systems.
 */
record TerminatingParticipatingFunction(Router router, boolean needsSetting, MediaPolicy media) {
    /** Runs the checks in the standard's order, and throws a {@link Refusal} at the first that fails. */
    RoutingDecision route(CallRequest request) {
        String calleeId = request.target();
        User callee = request.find("the callee is a user", () -> router.user(calleeId));
        Device device = request.find(
                "the callee's device is registered",
                () -> router.deviceOf(callee, request.now()).orElseThrow(() -> Router.unreachable(callee)));
        Optional<AnswerMode> setting = device.binding().answerMode();
        if (needsSetting && request.requestedMode() == CommencementMode.UNSPECIFIED) {
            request.check(SetupCheck.SETTING, "the device has published a setting", () -> {
                if (setting.isEmpty()) {
                    throw McpttWarning.NO_SETTING.because("no mode was asked for, and the callee has published none");
                }
            });
        }
        request.check(
                SetupCheck.MAY_BE_CALLED,
                "the callee may be called",
                () -> CallRights.require(callee, Right.PRIVATE_CALL_PARTICIPATION, McpttWarning.NOT_TO_BE_CALLED));
        request.check(
                SetupCheck.MAY_BE_CALLED,
                "the callee takes calls from this caller",
                () -> CallRights.requireMayBeCalled(callee, request.callerId()));
        CommencementMode commencement = request.requestedMode().resolve(setting);
        if (commencement == CommencementMode.MANUAL) {
            request.caller()
                    .ifPresent(caller -> request.check(
                            SetupCheck.MODE_RIGHT,
                            "the caller may make a call that rings",
                            () -> CallRights.requireMode(caller, AnswerMode.MANUAL)));
        }
        if (request.caller().isEmpty()) {
            media.requireAcceptable(request.received().offer());
        }
        return new RoutingDecision(request, callee.id(), new Destination.Local(callee, device), commencement);
    }
}
