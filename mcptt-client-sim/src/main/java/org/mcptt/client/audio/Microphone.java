package org.mcptt.client.audio;

import java.util.function.Consumer;

/** Supplies live audio. The client opens it for each talk burst, and at no other time. */
public interface Microphone {
    /** Starts to deliver 20 ms frames, from any thread, and returns the action that stops them. It must not block. */
    Runnable open(int rate, Consumer<short[]> frames);
}
