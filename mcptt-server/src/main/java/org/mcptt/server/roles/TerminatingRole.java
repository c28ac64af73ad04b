package org.mcptt.server.roles;

import java.time.Instant;
import java.util.Optional;
import org.mcptt.server.commencement.Commencement;
import org.mcptt.server.refusal.McpttWarning;
import org.mcptt.server.refusal.Refusal;
import org.mcptt.server.registry.Device;
import org.mcptt.server.rights.CallRights;
import org.mcptt.server.routing.Destination;
import org.mcptt.server.routing.Router;
import org.mcptt.server.user.User;
import org.mcptt.sip.body.AnswerMode;

/** The callee's participating function (TS 24.379 11.1.1.3.2), for our own controlling function and for partners'. */
public final class TerminatingRole {
    private final Router router;
    private final boolean needsSetting;

    /** With {@code needsSetting}, a call that leaves the mode to a device that has published none is refused. */
    public TerminatingRole(Router router, boolean needsSetting) {
        this.router = router;
        this.needsSetting = needsSetting;
    }

    /** Throws the first {@link Refusal} in the standard's order. */
    public Invitation invite(CallRequest request, Instant now) {
        User callee = router.user(request.target());
        Device device = router.deviceOf(callee, now).orElseThrow(() -> Router.unreachable(callee));
        Optional<AnswerMode> setting = device.binding().answerMode();
        if (needsSetting && request.asked() == Commencement.UNSPECIFIED && setting.isEmpty()) {
            throw McpttWarning.NO_SETTING.because("no mode was asked for, and the callee has published none");
        }
        CallRights.requireMayBeCalled(callee, request.callerId());
        Commencement commencement = request.asked().resolve(setting);
        if (commencement == Commencement.MANUAL) {
            request.caller().ifPresent(caller -> CallRights.requireMode(caller, AnswerMode.MANUAL));
        }
        return new Invitation(request, callee.id(), new Destination.Local(callee, device), commencement);
    }
}
