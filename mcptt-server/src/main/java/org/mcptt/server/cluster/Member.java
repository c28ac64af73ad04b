package org.mcptt.server.cluster;

import java.util.Locale;
import org.mcptt.server.support.WireName;

/**
 * The status that a member reports in its heartbeats.
 *
 * @param name its {@code cluster.listen} address
 * @param users a digest of its users and aliases, which shows whether two members have the same
 */
@WireName("Member")
public record Member(String name, String version, State state, String users, int calls, int emergencies) {

    /** The member's life-cycle state. A member takes over calls while it is serving, or while all are draining. */
    public enum State {
        STARTING,
        SERVING,
        DRAINING,
        MISSING;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
