package org.mcptt.server.roles;

import java.util.List;
import java.util.Optional;
import org.mcptt.server.commencement.Commencement;
import org.mcptt.server.refusal.McpttWarning;
import org.mcptt.server.refusal.Refusal;
import org.mcptt.server.user.User;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.sdp.Sdp;

/**
 * A call as it passes from role to role.
 *
 * @param caller absent if the caller is a partner's user
 * @param targets the MCPTT IDs that are called
 * @param answerMode the Answer-Mode header, which needs its right even where the countermand outranks it
 */
public record CallRequest(
        String callerId,
        Optional<User> caller,
        List<String> targets,
        Optional<AnswerMode> answerMode,
        Commencement asked,
        McpttInfo info,
        Optional<Sdp> offer) {

    /** Throws {@link Refusal} if it is not a private call. */
    public CallRequest {

        String type = info.get(McpttInfo.Element.SESSION_TYPE).orElse("private");
        if (!type.equalsIgnoreCase("private")) {
            throw McpttWarning.FUNCTION_NOT_ALLOWED.because(
                    "the session type is " + type + ", and only private calls are served");
        }
    }

    /** The one callee. Throws the 403/145. */
    String target() {
        if (targets.size() != 1) {
            throw McpttWarning.NO_CALLED_PARTY.because("the request names " + targets.size() + " callees, not one");
        }
        return Uri.tryParse(targets.get(0))
                .orElseThrow(() -> McpttWarning.NO_CALLED_PARTY.because("the callee is not a URI"))
                .addressOfRecord();
    }
}
