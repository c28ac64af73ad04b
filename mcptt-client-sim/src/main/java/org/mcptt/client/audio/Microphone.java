package org.mcptt.client.audio;

import java.util.function.Consumer;

/** A source of live speech. It is opened for each turn, and only then. */
public interface Microphone {
    /** Must not block. Hands over 20 ms at a time, from any thread, until the result is run. */
    Runnable open(int rate, Consumer<short[]> frames);
}
