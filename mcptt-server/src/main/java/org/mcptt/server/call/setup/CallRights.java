package org.mcptt.server.call.setup;

import org.mcptt.server.call.CommencementMode;
import org.mcptt.server.identity.profile.Right;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.body.AnswerMode;

/**
 * The authorisation checks of a private call against the users' profiles. Each {@code require} method throws a
 * {@link Refusal} if its check fails. The participating functions call them in the order that TS 24.379 gives.
 */
public final class CallRights {
    private CallRights() {}

    public static void require(User user, Right right, McpttWarning otherwise) {
        if (!user.may(right)) {
            throw otherwise.because(user.id() + " lacks the right " + right);
        }
    }

    public static void requireMode(User caller, AnswerMode mode) {
        if (mode == AnswerMode.AUTOMATIC) {
            require(caller, Right.AUTOMATIC_COMMENCEMENT, McpttWarning.NO_AUTOMATIC);
        } else {
            require(caller, Right.MANUAL_COMMENCEMENT, McpttWarning.NO_MANUAL);
        }
    }

    /**
     * Returns the request that follows a transfer or a forwarding, with the mode that it counts as. A client copies the
     * first call's Priv-Answer-Mode into that request (TS 24.379 11.1.1.2.1.1), although another user may have set it.
     * So from a caller who may not force an automatic answer, it only asks for one.
     */
    public static CallRequest asFollowUp(CallRequest request, User caller) {
        if (request.requestedMode() != CommencementMode.FORCED || caller.may(Right.FORCE_AUTO_ANSWER)) {
            return request;
        }
        request.check(
                SetupCheck.MODE_RIGHT,
                "the caller may ask for an automatic answer",
                () -> requireMode(caller, AnswerMode.AUTOMATIC));
        return request.withRequestedMode(CommencementMode.AUTOMATIC);
    }

    public static boolean mayCall(User caller, String calleeId) {
        return caller.mayCall().isEmpty()
                || caller.mayCall().contains(calleeId)
                || caller.may(Right.PRIVATE_CALL_TO_ANY_USER);
    }

    public static void requireMayCall(User caller, String calleeId) {
        if (!mayCall(caller, calleeId)) {
            throw McpttWarning.NOT_THIS_CALLEE.because("the callee is not in the caller's may-call list");
        }
    }

    public static void requireMayBeCalled(User callee, String callerId) {
        require(callee, Right.PRIVATE_CALL_PARTICIPATION, McpttWarning.NOT_TO_BE_CALLED);
        if (!callee.mayBeCalledBy().isEmpty()
                && !callee.mayBeCalledBy().contains(callerId)
                && !callee.may(Right.TO_RECEIVE_PRIVATE_CALL_FROM_ANY_USER)) {
            throw McpttWarning.NOT_THIS_CALLER.because("the caller is not in the callee's may-be-called-by list");
        }
    }
}
