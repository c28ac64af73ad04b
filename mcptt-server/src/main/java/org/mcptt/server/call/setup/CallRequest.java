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
 * A call request as it passes through the MCPTT functions and the services. Each of them may pass on a changed copy.
 *
 * @param priority the priority that the caller requests. The emergency service refuses the call if the caller lacks the
 *     right.
 * @param targets the current callees, which a service may have changed
 * @param waived the checks that a service has switched off for this call
 * @param onward the headers and bodies for the callee. Nothing from the caller's request is copied here unchecked.
 * @param forwardings how many times the call has been forwarded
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
    private static final Extras DEFAULT_ONWARD = Extras.NONE.with(McpttInfo.Element.SESSION_TYPE, PRIVATE);

    public static CallRequest of(ReceivedCallRequest received, SetupContext context, List<String> targets) {
        return new CallRequest(
                received,
                context,
                Priority.requestedIn(received.info()),
                targets,
                CommencementMode.requestedIn(received.message()),
                Set.of(),
                DEFAULT_ONWARD,
                0);
    }

    public String callerId() {
        return received.attempt().callerId();
    }

    /** Returns the calling user, or empty if the caller belongs to a partner system. */
    public Optional<User> caller() {
        return received.caller();
    }

    /** Returns the mcptt-info as the caller sent it. Its content has not been checked. */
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

    /**
     * Returns the value of the Answer-Mode header. The caller needs the right to that mode even if Priv-Answer-Mode
     * overrides it.
     */
    public Optional<AnswerMode> answerMode() {
        return AnswerMode.of(received.message(), "Answer-Mode");
    }

    public boolean isPrivate() {
        return onward.info().get(McpttInfo.Element.SESSION_TYPE).equals(Optional.of(PRIVATE));
    }

    /** Returns the only callee. Throws a 403/145 {@link Refusal} unless there is exactly one. */
    public String target() {
        if (targets.size() != 1) {
            throw McpttWarning.NO_CALLED_PARTY.because("the request names " + targets.size() + " callees, not one");
        }
        return callees().get(0);
    }

    /**
     * Returns the targets as addresses of record, without duplicates. Throws a 403/145 {@link Refusal} if there are
     * none or too many, or if one is not a URI.
     */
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

    /** Returns whether the check applies, which it does unless a service has waived it. */
    public boolean needs(SetupCheck check) {
        return !waived.contains(check);
    }

    public ActiveCallIndex.Limit callerLimit() {
        return !needs(SetupCheck.CALL_LIMIT)
                ? ActiveCallIndex.Limit.NONE
                : needs(SetupCheck.NO_SECOND_CALL) ? ActiveCallIndex.Limit.USUAL : ActiveCallIndex.Limit.ONE_MORE;
    }

    /**
     * Runs a check unless it is waived, and reports the result to the context. {@code what} tells the operator what is
     * true if the check passes, and {@code requirement} throws a {@link Refusal} if it fails.
     */
    public void check(SetupCheck check, String what, Runnable requirement) {
        if (needs(check)) {
            check(what, requirement);
        } else {
            context.checked(what, SetupContext.Result.WAIVED);
        }
    }

    /** Runs a check that cannot be waived. */
    public void check(String what, Runnable requirement) {
        find(what, () -> {
            requirement.run();
            return true;
        });
    }

    /** Runs a check that is also a look-up, and returns what it found. */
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

    /** Returns a copy with this element set in the callee's mcptt-info. An empty value removes the element. */
    public CallRequest withOnward(McpttInfo.Element element, String value) {
        return withOnward(onward.with(element, value));
    }

    public CallRequest withForwardings(int times) {
        return new CallRequest(received, context, priority, targets, requestedMode, waived, onward, times);
    }

    /** Describes the callee while the call has no callee's leg yet. */
    public CalledParty calledParty() {
        return CalledParty.of(targets);
    }
}
