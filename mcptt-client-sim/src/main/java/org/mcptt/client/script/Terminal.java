package org.mcptt.client.script;

import org.mcptt.client.event.Event;

/** Where a client's words go. */
public interface Terminal {
    /** The same place, saying which of several clients speaks. */
    default Terminal of(String client) {
        return this;
    }

    void event(Event event);

    /** Text for a person, such as help. */
    void note(String text);

    /** One line about something that failed. */
    void error(String line);
}
