package org.mcptt.server.call.setup;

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
