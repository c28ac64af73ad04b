package org.mcptt.server.call.setup;

import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.mcptt.server.call.ActiveCallIndex;
import org.mcptt.server.call.CallAttributes;
import org.mcptt.server.call.CalledParty;
import org.mcptt.server.call.CommencementMode;
import org.mcptt.server.call.Priority;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.ResourceList;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.time.Scheduler;

/**
 * A call as it passes from role to role and from service to service.
 *
 * @param priority what the caller asks for. The emergency service refuses the call if the caller lacks the right.
 * @param targets whom it is for by now
 * @param onward what the callee is to be told. Nothing of the caller's own request gets here unchecked.
 * @param forwardings how often it has been forwarded
 */
public record CallRequest(
        ReceivedCallRequest received,
        SetupContext context,
        Priority priority,
        List<String> targets,
        CommencementMode requestedMode,
        Set<SetupCheck> waived,
        Extras onward,
        int forwardings) {
    public static final String PRIVATE = "private";
    private static final Extras USUAL = Extras.NONE.with(McpttInfo.Element.SESSION_TYPE, PRIVATE);

    public static CallRequest of(ReceivedCallRequest received, SetupContext context, List<String> targets) {
        return new CallRequest(
                received,
                context,
                Priority.requestedIn(received.info()),
                targets,
                CommencementMode.requestedIn(received.message()),
                Set.of(),
                USUAL,
                0);
    }

    public String callerId() {
        return received.attempt().callerId();
    }

    /** Absent if the caller is a partner's user. */
    public Optional<User> caller() {
        return received.caller();
    }

    /** What the caller claims. */
    public McpttInfo info() {
        return received.info();
    }

    public CallAttributes attributes() {
        return received.attempt().attributes();
    }

    /** Returns the thread that owns the call. */
    public Scheduler owner() {
        return context.sender().owner();
    }

    /** Returns our name for Warning headers. */
    public String agent() {
        return context.sender().agent();
    }

    public Instant now() {
        return owner().now();
    }

    /** The Answer-Mode header, which needs its right even where the countermand outranks it. */
    public Optional<AnswerMode> answerMode() {
        return AnswerMode.of(received.message(), "Answer-Mode");
    }

    public boolean isPrivate() {
        return onward.info().get(McpttInfo.Element.SESSION_TYPE).equals(Optional.of(PRIVATE));
    }

    /** The one callee. Throws the 403/145. */
    public String target() {
        if (targets.size() != 1) {
            throw McpttWarning.NO_CALLED_PARTY.because("the request names " + targets.size() + " callees, not one");
        }
        return callees().get(0);
    }

    /** Each target once, in the spelling that we compare. Throws the 403/145. */
    public List<String> callees() {
        if (targets.isEmpty() || targets.size() > ResourceList.MOST_ENTRIES) {
            throw McpttWarning.NO_CALLED_PARTY.because("the request names " + targets.size() + " callees");
        }
        return targets.stream()
                .map(target -> Uri.tryParse(target)
                        .orElseThrow(() -> McpttWarning.NO_CALLED_PARTY.because("the callee is not a URI"))
                        .addressOfRecord())
                .distinct()
                .toList();
    }

    public boolean needs(SetupCheck check) {
        return !waived.contains(check);
    }

    public ActiveCallIndex.Limit callerLimit() {
        return !needs(SetupCheck.CALL_LIMIT)
                ? ActiveCallIndex.Limit.NONE
                : needs(SetupCheck.NO_SECOND_CALL) ? ActiveCallIndex.Limit.USUAL : ActiveCallIndex.Limit.ONE_MORE;
    }

    /** Makes a check, unless it is waived. {@code what} says, for an operator, what holds if it passes. */
    public void check(SetupCheck check, String what, Runnable requirement) {
        if (needs(check)) {
            check(what, requirement);
        } else {
            context.checked(what, SetupContext.Result.WAIVED);
        }
    }

    public void check(String what, Runnable requirement) {
        find(what, () -> {
            requirement.run();
            return true;
        });
    }

    /** A check that gives something. */
    <T> T find(String what, Supplier<T> requirement) {
        SetupContext.Result result = SetupContext.Result.FAILED;
        try {
            T found = requirement.get();
            result = SetupContext.Result.PASSED;
            return found;
        } finally {
            context.checked(what, result);
        }
    }

    public CallRequest waiving(SetupCheck... checks) {
        Set<SetupCheck> all = EnumSet.copyOf(List.of(checks));
        all.addAll(waived);
        return new CallRequest(received, context, priority, targets, requestedMode, all, onward, forwardings);
    }

    public CallRequest withTargets(List<String> others) {
        return new CallRequest(received, context, priority, others, requestedMode, waived, onward, forwardings);
    }

    public CallRequest withRequestedMode(CommencementMode commencement) {
        return new CallRequest(received, context, priority, targets, commencement, waived, onward, forwardings);
    }

    public CallRequest withOnward(Extras all) {
        return new CallRequest(received, context, priority, targets, requestedMode, waived, all, forwardings);
    }

    /** An empty value removes the element. */
    public CallRequest withOnward(McpttInfo.Element element, String value) {
        return withOnward(onward.with(element, value));
    }

    public CallRequest withForwardings(int times) {
        return new CallRequest(received, context, priority, targets, requestedMode, waived, onward, times);
    }

    /** The callee of a call that has no leg yet. */
    public CalledParty calledParty() {
        return CalledParty.of(targets);
    }
}
