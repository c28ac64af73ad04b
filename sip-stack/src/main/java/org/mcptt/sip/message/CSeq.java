package org.mcptt.sip.message;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The CSeq header. */
public record CSeq(long number, String method) {
    private static final Pattern FORM = Pattern.compile("0*(\\d{1,10})\\s+(\\S+)");

    static CSeq parse(String value) {
        int blank = value.indexOf(' ');
        if (blank > 0
                && blank < 10
                && Syntax.isDigits(value.substring(0, blank))
                && Syntax.isToken(value.substring(blank + 1))) {
            return new CSeq(Long.parseLong(value, 0, blank, 10), value.substring(blank + 1));
        }
        Matcher form = FORM.matcher(value);
        if (!form.matches() || Long.parseLong(form.group(1)) > 0xFFFF_FFFFL) {
            throw new BadMessageException("CSeq is not a 32-bit number and a method");
        }
        return new CSeq(Long.parseLong(form.group(1)), form.group(2));
    }

    @Override
    public String toString() {
        return number + " " + method;
    }
}
