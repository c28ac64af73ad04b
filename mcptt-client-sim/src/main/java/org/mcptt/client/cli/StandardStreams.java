package org.mcptt.client.cli;

import java.io.InputStream;
import java.io.PrintStream;
import org.mcptt.client.event.Event;

/**
 * The process's standard streams.
 *
 * @param typed whether a person is at them
 */
record StandardStreams(InputStream in, PrintStream out, PrintStream err, boolean interactive) {
    void printError(String line) {
        err.println("mcptt: " + Event.printable(line));
    }
}
