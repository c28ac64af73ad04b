package org.mcptt.server.fuzz;

/** The entry points that Jazzer calls. */
public final class JazzerEntry {
    private static Target target;

    private JazzerEntry() {}

    public static void fuzzerInitialize(String[] arguments) {
        target = Target.valueOf(arguments[0]);
    }

    public static void fuzzerTestOneInput(byte[] input) {
        target.accepts(input);
        if (target.takesLongInput()) {
            InputExpander.maybeExpand(input).ifPresent(target::accepts);
        }
    }
}
