package org.mcptt.server.identity.profile;

import java.util.Set;

/**
 * A functional alias that this system owns.
 *
 * @param users who may activate it
 * @param mayCall the aliases that may be called as this one; empty restricts nothing
 * @param mayBeCalledBy the aliases as which this one may be called; empty restricts nothing
 */
public record FunctionalAlias(
        String id,
        Set<String> users,
        int maxHolders,
        boolean allowsTakeover,
        Selection selection,
        Set<String> mayCall,
        Set<String> mayBeCalledBy) {
    /** Who gets a call when there are several holders. */
    public enum Selection {
        LONGEST_HELD,
        MOST_RECENT,
        FREE_FIRST,
        REFUSE
    }
}
