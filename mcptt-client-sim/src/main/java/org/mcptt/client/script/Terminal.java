package org.mcptt.client.script;

import org.mcptt.client.event.Event;

/**
 * Displays a client's events, notes and errors.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public interface Terminal {
    /** Returns a terminal that labels its output with the given client, for scripts with several users. */
    default Terminal of(String client) {
        return this;
    }

    void event(Event event);

    /** Shows text for a person, such as help. */
    void note(String text);

    /** Shows a one-line error message. */
    void error(String line);
}
