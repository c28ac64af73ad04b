package org.mcptt.server.roles;

import org.mcptt.server.commencement.Commencement;
import org.mcptt.server.media.MediaPolicy;
import org.mcptt.server.refusal.McpttWarning;
import org.mcptt.server.refusal.Refusal;
import org.mcptt.server.rights.CallRights;
import org.mcptt.server.user.Right;
import org.mcptt.server.user.User;

/** The caller's participating function (TS 24.379 11.1.1.3.1.1). */
public final class OriginatingRole {
    private final MediaPolicy media;

    public OriginatingRole(MediaPolicy media) {
        this.media = media;
    }

    /** Throws the first {@link Refusal} in the standard's order. */
    public void check(CallRequest request, User caller) {
        String calleeId = request.target();
        CallRights.require(caller, Right.PRIVATE_CALL, McpttWarning.NO_PRIVATE_CALLS);
        request.answerMode().ifPresent(mode -> CallRights.requireMode(caller, mode));
        CallRights.requireMayCall(caller, calleeId);
        media.requireAcceptable(request.offer());
        if (request.asked() == Commencement.FORCED) {
            CallRights.require(caller, Right.FORCE_AUTO_ANSWER, McpttWarning.NO_FORCING);
        }
    }
}
