package org.mcptt.sip.message;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The value of a CSeq header: a sequence number and a method. */
public record CSeq(long number, String method) {
    private static final Pattern SYNTAX = Pattern.compile("0*(\\d{1,10})\\s+(\\S+)");

    static CSeq parse(String value) {
        int space = value.indexOf(' ');
        if (space > 0
                && space < 10
                && Syntax.isDigits(value.substring(0, space))
                && Syntax.isToken(value.substring(space + 1))) {
            return new CSeq(Long.parseLong(value, 0, space, 10), value.substring(space + 1));
        }
        Matcher matcher = SYNTAX.matcher(value);
        if (!matcher.matches() || Long.parseLong(matcher.group(1)) > 0xFFFF_FFFFL) {
            throw new BadMessageException("CSeq is not a 32-bit number and a method");
        }
        return new CSeq(Long.parseLong(matcher.group(1)), matcher.group(2));
    }

    @Override
    public String toString() {
        return number + " " + method;
    }
}
