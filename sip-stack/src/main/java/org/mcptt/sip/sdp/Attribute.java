package org.mcptt.sip.sdp;

/** An {@code a=} line. A property such as {@code sendrecv} has an empty value. */
public record Attribute(String name, String value) {
    static Attribute parse(String line) {
        int colon = line.indexOf(':');
        return colon < 0
                ? new Attribute(CommonStrings.intern(line), "")
                : new Attribute(
                        CommonStrings.intern(line.substring(0, colon).strip()),
                        CommonStrings.intern(line.substring(colon + 1).strip()));
    }

    public boolean isNamed(String wanted) {
        return name.equalsIgnoreCase(wanted);
    }

    @Override
    public String toString() {
        return value.isEmpty() ? name : name + ":" + value;
    }
}
