package org.mcptt.server.identity.profile;

import java.util.Set;

/**
 * A functional alias that this system owns.
 *
 * @param users the users who may activate it
 * @param mayCall the aliases that a caller using this alias may call; empty restricts nothing
 * @param mayBeCalledBy the aliases that a caller may use to call this one; empty restricts nothing
 */
public record FunctionalAlias(
        String id,
        Set<String> users,
        int maxHolders,
        boolean allowsTakeover,
        Selection selection,
        Set<String> mayCall,
        Set<String> mayBeCalledBy) {
    /** The rule that chooses the callee when several users hold the alias. */
    public enum Selection {
        LONGEST_HELD,
        MOST_RECENT,
        FREE_FIRST,
        REFUSE
    }
}
