package org.mcptt.server.call;

/** One party's side of a call. */
public interface Leg {
    /** Asks whether the party is still there. If not, the leg reports its end. */
    void probe();

    /** Ends the leg in whatever way its state calls for, and frees all that it holds. It reports nothing afterwards. */
    void release(Ending ending);
}
