package org.mcptt.client.call;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.message.Headers;

/**
 * Describes an outgoing call.
 *
 * <p>Internal: this type is not part of the client's API.
 *
 * @param callingAlias the functional alias to call as
 * @param extras the headers and bodies that a service adds to the request
 */
public record CallRequest(
        List<Target> targets,
        Set<CallOption> options,
        @Nullable String callingAlias,
        Extras extras) {
    /**
     * Throws {@link IllegalArgumentException}, with a message for the user, if the targets and options are
     * incompatible.
     */
    public CallRequest {
        targets = targets.stream().distinct().toList();
        options = Set.copyOf(options);
        boolean alias = targets.stream().anyMatch(Target::isAlias);
        boolean firstToAnswer = targets.size() > 1 || options.contains(CallOption.FIRST_TO_ANSWER);
        if (firstToAnswer && alias == (targets.size() > 1)) {
            throw new IllegalArgumentException("a first-to-answer call is for several users, or for one alias");
        }
        if (firstToAnswer && (options.contains(CallOption.AUTO) || options.contains(CallOption.FORCE))) {
            throw new IllegalArgumentException("a first-to-answer call always rings: leave out auto and force");
        }
    }

    public static CallRequest to(Target target, CallOption... options) {
        return new CallRequest(List.of(target), CallOption.setOf(options), null, Extras.NONE);
    }

    /** Returns the same request addressed to one other user. */
    public CallRequest redirected(String user) {
        Set<CallOption> kept = new HashSet<>(options);
        kept.remove(CallOption.FIRST_TO_ANSWER);
        return new CallRequest(List.of(Target.user(user)), kept, callingAlias, extras);
    }

    /** Returns a copy with other service headers and bodies. */
    public CallRequest saying(Extras others) {
        return new CallRequest(targets, options, callingAlias, others);
    }

    public boolean has(CallOption option) {
        return options.contains(option);
    }

    public boolean isFirstToAnswer() {
        return targets.size() > 1 || has(CallOption.FIRST_TO_ANSWER);
    }

    public List<String> uris() {
        return targets.stream().map(Target::uri).toList();
    }

    Headers mode() {
        if (has(CallOption.FORCE)) {
            return Headers.of("Priv-Answer-Mode", AnswerMode.AUTOMATIC.headerValue());
        }
        if (has(CallOption.AUTO)) {
            return Headers.of("Answer-Mode", AnswerMode.AUTOMATIC.headerValue());
        }
        return has(CallOption.MANUAL) ? Headers.of("Answer-Mode", AnswerMode.MANUAL.headerValue()) : Headers.NONE;
    }
}
