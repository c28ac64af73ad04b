package org.mcptt.client.cli;

import java.io.InputStream;
import java.io.PrintStream;
import org.mcptt.client.event.Event;

/**
 * Holds the process's standard streams.
 *
 * @param interactive whether they are attached to a terminal
 */
record StandardStreams(InputStream in, PrintStream out, PrintStream err, boolean interactive) {
    void printError(String line) {
        err.println("mcptt: " + Event.printable(line));
    }
}
