package org.mcptt.server.cluster.failover;

/** Creates grid writes for tests in other packages, to which {@code GridWrite.Rule} is not visible. */
public final class Writes {

    private Writes() {}

    public static GridWrite newer(long stamp) {
        return new GridWrite(GridWrite.Rule.NEWER, new GridEntry("", stamp));
    }
}
