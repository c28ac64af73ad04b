package org.mcptt.server.service.firsttoanswer;

import java.util.ArrayList;
import java.util.List;
import org.mcptt.server.call.CallAttributes;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.CommencementMode;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.call.ReleaseCause;
import org.mcptt.server.call.setup.CallRequest;
import org.mcptt.server.call.setup.CallRights;
import org.mcptt.server.call.setup.CallService;
import org.mcptt.server.call.setup.SetupCheck;
import org.mcptt.server.call.setup.SetupStep;
import org.mcptt.server.identity.profile.Right;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.body.McpttInfo;

/**
 * Sets up first-to-answer calls, in which several callees ring and the first to answer gets the call. Every callee must
 * answer manually, and no callee's forwarding applies.
 */
public final class FirstToAnswerService implements CallService {
    private static final String SESSION_TYPE = "first-to-answer";

    @Override
    public CallRequest recognise(CallRequest request) {
        return request.info()
                        .get(McpttInfo.Element.SESSION_TYPE)
                        .filter(SESSION_TYPE::equalsIgnoreCase)
                        .isEmpty()
                ? request
                : request.waiving(SetupCheck.ONE_CALLEE, SetupCheck.MAY_CALL, SetupCheck.SETTING, SetupCheck.FORWARDING)
                        .withRequestedMode(CommencementMode.FORCED_MANUAL)
                        .withOnward(McpttInfo.Element.SESSION_TYPE, SESSION_TYPE);
    }

    @Override
    public CallRequest originating(CallRequest request, User caller) {
        if (!request.isPrivate()) {
            CallRights.require(caller, Right.REQUEST_FIRST_TO_ANSWER_CALL, McpttWarning.NO_FIRST_TO_ANSWER);
        }
        return request;
    }

    /**
     * Forks the call to its callees. The caller's may-call list is checked here, after alias resolution, so that it
     * also covers the holders of an alias.
     */
    @Override
    public CalleeLeg controlling(CallRequest request, SetupStep next) {
        if (request.isPrivate()) {
            return next.invite(request);
        }
        List<String> allowed = request.callees().stream()
                .filter(id -> request.priority().isEmergency()
                        || request.caller()
                                .map(caller -> CallRights.mayCall(caller, id))
                                .orElse(true))
                .toList();
        if (allowed.isEmpty()) {
            throw McpttWarning.NONE_OF_THESE_CALLEES.because("none of the callees is in the caller's may-call list");
        }
        request.attributes().put(CallAttributes.Key.FIRST_TO_ANSWER, String.valueOf(allowed.size()));
        List<CalleeLeg> legs = new ArrayList<>();
        List<String> failures = new ArrayList<>();
        for (String id : allowed) {
            try {
                if (!id.equals(request.callerId())) {
                    legs.add(next.invite(request.withTargets(List.of(id))));
                }
            } catch (Refusal refusal) {
                failures.add(id + ": " + refusal.reason());
            } catch (RuntimeException bug) {
                legs.forEach(leg -> leg.release(ReleaseCause.of(Outcome.FAILED, "")));
                throw bug;
            }
        }
        if (legs.isEmpty()) {
            throw Refusal.bare(480, ParallelForkLeg.describeFailures(failures));
        }
        return new ParallelForkLeg(request.calledParty(), legs, failures);
    }
}
