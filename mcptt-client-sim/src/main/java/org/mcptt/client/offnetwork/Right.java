package org.mcptt.client.offnetwork;

import java.util.Locale;

/**
 * Lists the user's off-network rights. They are named after the TS 24.484 elements, without the {@code allow-} prefix.
 */
public enum Right {
    PRIVATE_CALL,
    PRIVATE_CALL_PARTICIPATION,
    AUTOMATIC_COMMENCEMENT,
    MANUAL_COMMENCEMENT,
    FORCE_AUTO_ANSWER,
    FAILURE_RESTRICTION,
    EMERGENCY_PRIVATE_CALL,
    CANCEL_PRIVATE_EMERGENCY_CALL;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
