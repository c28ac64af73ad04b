package org.mcptt.server.fuzz;

/** The two methods that Jazzer looks for. */
public final class JazzerEntry {
    private static Target target;

    private JazzerEntry() {}

    public static void fuzzerInitialize(String[] arguments) {
        target = Target.valueOf(arguments[0]);
    }

    public static void fuzzerTestOneInput(byte[] input) {
        target.accepts(input);
        if (target.takesLongInput()) {
            Stretch.sometimes(input).ifPresent(target::accepts);
        }
    }
}
