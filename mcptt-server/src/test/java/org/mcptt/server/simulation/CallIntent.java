package org.mcptt.server.simulation;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The call that a user intends to place. The invariants are checked against this, and not against the server's reading
 * of the request.
 *
 * @param targets the called users; empty for a call to the functional alias
 */
record CallIntent(String caller, List<String> targets, Mode mode, Set<Option> options) {
    static final String ALIAS = "sip:patrol@fa.example.org";

    enum Mode {
        NONE("", ""),
        AUTOMATIC("Answer-Mode", "Auto"),
        MANUAL("Answer-Mode", "Manual"),
        FORCED("Priv-Answer-Mode", "Auto");

        private final String header;
        private final String value;

        Mode(String header, String value) {
            this.header = header;
            this.value = value;
        }

        String header(String between, String after) {
            return this == NONE ? "" : header + between + value + after;
        }
    }

    enum Option {
        NO_FLOOR(""),
        EMERGENCY(MessageContent.emergency(true)),
        FIRST_TO_ANSWER(""),
        AS_ALIAS(MessageContent.uri("functional-alias-URI", ALIAS)),
        /** Marks the second call, placed to the alias's holder after a 300 response. */
        TO_HOLDER(MessageContent.uri("called-functional-alias-URI", ALIAS)),
        FORWARDED(MessageContent.element("call-forwarding-ind", "true")),
        TRANSFERRED(MessageContent.element("call-transfer-ind", "true")),
        CONSULTING(MessageContent.element("transfer-announced-ind", "true")),
        CALLING_BACK(""),
        REMOTELY_INITIATED("");

        private final String elements;

        Option(String elements) {
            this.elements = elements;
        }
    }

    CallIntent(String caller, String target, Mode mode, Option option) {
        this(caller, List.of(target), mode, EnumSet.of(option));
    }

    boolean is(Option option) {
        return options.contains(option);
    }

    /** Returns the same call, redirected to the target that the server has named. */
    CallIntent redirectedTo(String target, Option why) {
        Set<Option> kept = EnumSet.of(why);
        Stream.of(Option.NO_FLOOR, Option.EMERGENCY, Option.AS_ALIAS)
                .filter(this::is)
                .forEach(kept::add);
        return new CallIntent(caller, List.of(target), mode, kept);
    }

    List<String> uris() {
        return targets.isEmpty()
                ? List.of(ALIAS)
                : targets.stream().map(SipText::id).toList();
    }

    String info() {
        StringBuilder elements = new StringBuilder(
                MessageContent.element("session-type", is(Option.FIRST_TO_ANSWER) ? "first-to-answer" : "private"));
        options.forEach(option -> elements.append(option.elements));
        return MessageContent.info(
                elements + (targets.isEmpty() ? MessageContent.element("call-to-functional-alias-ind", "true") : ""));
    }

    @Override
    public String toString() {
        return caller + "'s call to " + (targets.isEmpty() ? "the alias" : targets) + ", mode " + mode + ", " + options;
    }
}
