package org.mcptt.server.member;

/** The other members, as far as the service needs them. */
public record Cluster(Members members, Custody custody, Marks marks, Roster roster) {

    public static final Cluster NONE = new Cluster(Alone.ALONE, Alone.ALONE, Alone.ALONE, Alone.ALONE);
}
