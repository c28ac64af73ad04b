package org.mcptt.client.call;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.Stream;

/** What a caller may ask for. Without a mode, the callee's setting decides. */
public enum CallOption {
    /** {@code Answer-Mode: Auto}. */
    AUTO,
    /** {@code Answer-Mode: Manual}. */
    MANUAL,
    /** {@code Priv-Answer-Mode: Auto}. */
    FORCE,
    NO_FLOOR,
    EMERGENCY,
    /** With {@link #EMERGENCY}: raises the alert, which carries the location. */
    ALERT,
    /** Rings every holder of an alias. A call to several users is one without being told. */
    FIRST_TO_ANSWER;

    /** Throws {@link IllegalArgumentException} if the options contradict each other. */
    public static Set<CallOption> setOf(CallOption... options) {
        Set<CallOption> set = Set.copyOf(Arrays.asList(options));
        if (Stream.of(AUTO, MANUAL, FORCE).filter(set::contains).count() > 1) {
            throw new IllegalArgumentException("choose one of auto, manual and force");
        }
        if (set.contains(ALERT) && !set.contains(EMERGENCY)) {
            throw new IllegalArgumentException("an alert goes with an emergency: write emergency alert");
        }
        return set;
    }
}
