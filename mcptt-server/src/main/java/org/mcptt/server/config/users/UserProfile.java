package org.mcptt.server.config.users;

import org.mcptt.input.YamlNode;

/**
 * An MCPTT user profile document (TS 24.484 8.3).
 * @param user the profile's settings for private calls, in the keys of the YAML format
 * @param rank the precedence among one user's profiles: a disabled one is lowest, and the pre-selected one is highest
 */
record UserProfile(YamlNode user, int rank) {
    static final int DISABLED = 0;
    static final int ENABLED = 1;
    static final int PRE_SELECTED = 2;
}
