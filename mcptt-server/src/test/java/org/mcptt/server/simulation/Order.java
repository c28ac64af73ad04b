package org.mcptt.server.simulation;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The call that a user asks for. The rules are judged against this, and not against what the server made of it.
 *
 * @param targets none for a call to the alias
 */
record Order(String caller, List<String> targets, Mode mode, Set<Option> options) {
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
        EMERGENCY(Content.emergency(true)),
        FIRST_TO_ANSWER(""),
        AS_ALIAS(Content.uri("functional-alias-URI", ALIAS)),
        /** The second call, after the 300. */
        TO_HOLDER(Content.uri("called-functional-alias-URI", ALIAS)),
        FORWARDED(Content.element("call-forwarding-ind", "true")),
        TRANSFERRED(Content.element("call-transfer-ind", "true")),
        CONSULTING(Content.element("transfer-announced-ind", "true")),
        CALLING_BACK(""),
        REMOTELY_INITIATED("");

        private final String elements;

        Option(String elements) {
            this.elements = elements;
        }
    }

    Order(String caller, String target, Mode mode, Option option) {
        this(caller, List.of(target), mode, EnumSet.of(option));
    }

    boolean is(Option option) {
        return options.contains(option);
    }

    /** The same call, placed again where the server has sent it. */
    Order again(String target, Option why) {
        Set<Option> kept = EnumSet.of(why);
        Stream.of(Option.NO_FLOOR, Option.EMERGENCY, Option.AS_ALIAS)
                .filter(this::is)
                .forEach(kept::add);
        return new Order(caller, List.of(target), mode, kept);
    }

    List<String> uris() {
        return targets.isEmpty()
                ? List.of(ALIAS)
                : targets.stream().map(Sip::id).toList();
    }

    String info() {
        StringBuilder elements = new StringBuilder(
                Content.element("session-type", is(Option.FIRST_TO_ANSWER) ? "first-to-answer" : "private"));
        options.forEach(option -> elements.append(option.elements));
        return Content.info(
                elements + (targets.isEmpty() ? Content.element("call-to-functional-alias-ind", "true") : ""));
    }

    @Override
    public String toString() {
        return caller + "'s call to " + (targets.isEmpty() ? "the alias" : targets) + ", mode " + mode + ", " + options;
    }
}
