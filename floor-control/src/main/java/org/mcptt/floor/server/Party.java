package org.mcptt.floor.server;

/** One of the two users of a private call. */
public enum Party {
    CALLER,
    CALLEE;

    public Party other() {
        return this == CALLER ? CALLEE : CALLER;
    }
}
