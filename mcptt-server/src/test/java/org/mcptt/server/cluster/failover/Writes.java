package org.mcptt.server.cluster.failover;

/** Writes for tests in other packages, which cannot name a rule. */
public final class Writes {

    private Writes() {}

    public static GridWrite newer(long stamp) {
        return new GridWrite(GridWrite.Rule.NEWER, new GridEntry("", stamp));
    }
}
