package org.mcptt.server.cluster;

import java.util.Locale;
import org.mcptt.server.support.WireName;

/**
 * A member as it describes itself.
 *
 * @param name its {@code cluster.listen}
 * @param users a digest of its users and aliases
 */
@WireName("Member")
public record Member(String name, String version, State state, String users, int calls, int emergencies) {

    /** Only one that is serving is given the calls of others. */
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
