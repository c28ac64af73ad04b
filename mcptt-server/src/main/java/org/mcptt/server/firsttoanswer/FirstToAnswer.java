package org.mcptt.server.firsttoanswer;

import java.util.ArrayList;
import java.util.List;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.Ending;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.call.Particulars;
import org.mcptt.server.commencement.Commencement;
import org.mcptt.server.refusal.McpttWarning;
import org.mcptt.server.refusal.Refusal;
import org.mcptt.server.rights.CallRights;
import org.mcptt.server.roles.CallRequest;
import org.mcptt.server.roles.Check;
import org.mcptt.server.roles.Service;
import org.mcptt.server.roles.Step;
import org.mcptt.server.user.Right;
import org.mcptt.server.user.User;
import org.mcptt.sip.body.McpttInfo;

/** Several callees ring, and the first to answer has the call. None answers by itself, and none forwards. */
public final class FirstToAnswer implements Service {
    private static final String SESSION_TYPE = "first-to-answer";

    @Override
    public CallRequest recognise(CallRequest request) {
        return request.info()
                        .get(McpttInfo.Element.SESSION_TYPE)
                        .filter(SESSION_TYPE::equalsIgnoreCase)
                        .isEmpty()
                ? request
                : request.waiving(Check.ONE_CALLEE, Check.MAY_CALL, Check.SETTING, Check.FORWARDING)
                        .asking(Commencement.FORCED_MANUAL)
                        .telling(McpttInfo.Element.SESSION_TYPE, SESSION_TYPE);
    }

    @Override
    public CallRequest originating(CallRequest request, User caller) {
        if (!request.isPrivate()) {
            CallRights.require(caller, Right.REQUEST_FIRST_TO_ANSWER_CALL, McpttWarning.NO_FIRST_TO_ANSWER);
        }
        return request;
    }

    /** The may-call list applies here, so that it also covers the holders of an alias. */
    @Override
    public CalleeLeg controlling(CallRequest request, Step next) {
        if (request.isPrivate()) {
            return next.invite(request);
        }
        List<String> allowed = request.callees().stream()
                .filter(id -> request.isEmergency()
                        || request.caller()
                                .map(caller -> CallRights.mayCall(caller, id))
                                .orElse(true))
                .toList();
        if (allowed.isEmpty()) {
            throw McpttWarning.NONE_OF_THESE_CALLEES.because("none of the callees is in the caller's may-call list");
        }
        request.particulars().note(Particulars.Key.FIRST_TO_ANSWER, String.valueOf(allowed.size()));
        List<CalleeLeg> legs = new ArrayList<>();
        List<String> failures = new ArrayList<>();
        for (String id : allowed) {
            try {
                if (!id.equals(request.callerId())) {
                    legs.add(next.invite(request.to(List.of(id))));
                }
            } catch (Refusal refusal) {
                failures.add(id + ": " + refusal.reason());
            } catch (RuntimeException bug) {
                legs.forEach(leg -> leg.release(Ending.of(Outcome.FAILED, "")));
                throw bug;
            }
        }
        if (legs.isEmpty()) {
            throw Refusal.bare(480, Race.nobody(failures));
        }
        return new Race(request.invitee(), legs, failures);
    }
}
