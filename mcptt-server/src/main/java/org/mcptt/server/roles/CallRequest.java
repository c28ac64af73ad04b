package org.mcptt.server.roles;

import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.mcptt.server.call.Invitee;
import org.mcptt.server.call.Occupancy;
import org.mcptt.server.call.Particulars;
import org.mcptt.server.commencement.Commencement;
import org.mcptt.server.refusal.McpttWarning;
import org.mcptt.server.routing.Courier;
import org.mcptt.server.user.User;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.ResourceList;
import org.mcptt.sip.message.Uri;

/**
 * A call as it passes from role to role and from service to service.
 *
 * @param targets whom it is for by now
 * @param onward what the callee is to be told. Nothing of the caller's own request gets here unchecked.
 * @param forwardings how often it has been forwarded
 */
public record CallRequest(
        Submission submission,
        List<String> targets,
        Commencement asked,
        Set<Check> waived,
        Extras onward,
        int forwardings) {
    public static final String PRIVATE = "private";
    private static final Extras USUAL = Extras.NONE.with(McpttInfo.Element.SESSION_TYPE, PRIVATE);

    public static CallRequest of(Submission submission, List<String> targets) {
        return new CallRequest(submission, targets, Commencement.askedIn(submission.message()), Set.of(), USUAL, 0);
    }

    public String callerId() {
        return submission.attempt().callerId();
    }

    /** Absent if the caller is a partner's user. */
    public Optional<User> caller() {
        return submission.caller();
    }

    /** What the caller claims. */
    public McpttInfo info() {
        return submission.info();
    }

    public Particulars particulars() {
        return submission.attempt().particulars();
    }

    public Courier courier() {
        return submission.outbound().courier();
    }

    public boolean isRehearsal() {
        return courier().isRehearsal();
    }

    public Instant now() {
        return courier().owner().now();
    }

    /** The Answer-Mode header, which needs its right even where the countermand outranks it. */
    public Optional<AnswerMode> answerMode() {
        return AnswerMode.of(submission.message(), "Answer-Mode");
    }

    public boolean isPrivate() {
        return onward.info().get(McpttInfo.Element.SESSION_TYPE).equals(Optional.of(PRIVATE));
    }

    public boolean isEmergency() {
        return onward.info().isSet(McpttInfo.Element.EMERGENCY_IND);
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

    public boolean needs(Check check) {
        return !waived.contains(check);
    }

    public Occupancy.Limit callerLimit() {
        return !needs(Check.CALL_LIMIT)
                ? Occupancy.Limit.NONE
                : needs(Check.NO_SECOND_CALL) ? Occupancy.Limit.USUAL : Occupancy.Limit.ONE_MORE;
    }

    /** Makes a check, unless it is waived. {@code what} says, for an operator, what holds if it passes. */
    public void check(Check check, String what, Runnable requirement) {
        if (needs(check)) {
            check(what, requirement);
        } else {
            submission.outbound().witness(what, Outbound.Result.WAIVED);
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
        Outbound.Result result = Outbound.Result.FAILED;
        try {
            T found = requirement.get();
            result = Outbound.Result.PASSED;
            return found;
        } finally {
            submission.outbound().witness(what, result);
        }
    }

    public CallRequest waiving(Check... checks) {
        Set<Check> all = EnumSet.copyOf(List.of(checks));
        all.addAll(waived);
        return new CallRequest(submission, targets, asked, all, onward, forwardings);
    }

    public CallRequest to(List<String> others) {
        return new CallRequest(submission, others, asked, waived, onward, forwardings);
    }

    public CallRequest asking(Commencement commencement) {
        return new CallRequest(submission, targets, commencement, waived, onward, forwardings);
    }

    public CallRequest telling(Extras all) {
        return new CallRequest(submission, targets, asked, waived, all, forwardings);
    }

    /** An empty value removes the element. */
    public CallRequest telling(McpttInfo.Element element, String value) {
        return telling(onward.with(element, value));
    }

    public CallRequest forwarded(int times) {
        return new CallRequest(submission, targets, asked, waived, onward, times);
    }

    /** The callee of a call that has no leg yet. */
    public Invitee invitee() {
        return Invitee.of(targets);
    }
}
