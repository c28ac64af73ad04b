package org.mcptt.server.cluster;

/** Writes for tests in other packages, which cannot name a rule. */
public final class Writes {

    private Writes() {}

    public static Write newer(long stamp) {
        return new Write(Write.Rule.NEWER, new Entry("", stamp));
    }
}
