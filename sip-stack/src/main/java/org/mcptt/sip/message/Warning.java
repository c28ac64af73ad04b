package org.mcptt.sip.message;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A Warning header. An MCPTT warning has the warn-code 399 and its own code inside the text (TS 24.379 4.4). */
public record Warning(String agent, String text) {
    private static final Pattern SYNTAX = Pattern.compile("\\d{3}\\s+([\\w.:\\[\\]-]{1,255})\\s+(\".*\")");
    private static final Pattern MCPTT_CODE = Pattern.compile("(\\d{3})(\\D.*)?");

    static Optional<Warning> parse(String value) {
        Matcher matcher = SYNTAX.matcher(value);
        return matcher.matches()
                ? Optional.of(new Warning(matcher.group(1), Syntax.unquote(matcher.group(2))))
                : Optional.empty();
    }

    /** Returns the MCPTT warning code, if the text starts with one. */
    public Optional<Integer> mcpttCode() {
        Matcher code = MCPTT_CODE.matcher(text);
        return code.matches() ? Optional.of(Integer.parseInt(code.group(1))) : Optional.empty();
    }

    @Override
    public String toString() {
        return "399 " + agent + " \"" + Syntax.sanitise(text) + "\"";
    }
}
