package org.mcptt.server.cli;

/** Runs a command in this process. */
public final class Commands {
    private Commands() {}

    /** The exit code, a space, and all output. */
    public static String run(String... arguments) {
        java.io.StringWriter output = new java.io.StringWriter();
        int exit = Main.commandLine()
                .setOut(new java.io.PrintWriter(output))
                .setErr(new java.io.PrintWriter(output))
                .execute(arguments);
        return exit + " " + output.toString().strip();
    }
}
