package org.mcptt.server.cli;

import java.io.PrintWriter;
import java.io.StringWriter;

/** Runs a command line of the server's in the test's own process. */
public final class Commands {
    private Commands() {}

    /** Returns the exit code, a space, and all output. */
    public static String run(String... arguments) {
        StringWriter output = new StringWriter();
        int exit = Main.commandLine()
                .setOut(new PrintWriter(output))
                .setErr(new PrintWriter(output))
                .execute(arguments);
        return exit + " " + output.toString().strip();
    }
}
