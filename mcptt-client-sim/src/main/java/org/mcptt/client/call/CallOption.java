package org.mcptt.client.call;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.Stream;

/** Lists the options of an outgoing call. If no commencement mode is given, the callee's setting decides. */
public enum CallOption {
    /** Requests automatic commencement with {@code Answer-Mode: Auto}. */
    AUTO,
    /** Requests manual commencement with {@code Answer-Mode: Manual}. */
    MANUAL,
    /** Forces an automatic answer with {@code Priv-Answer-Mode: Auto}. */
    FORCE,
    NO_FLOOR,
    EMERGENCY,
    /** Adds an emergency alert, which carries the location. It requires {@link #EMERGENCY}. */
    ALERT,
    /**
     * Rings every holder of a functional alias. A call to several users is first-to-answer even without this option.
     */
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
