package org.mcptt.floor.server;

/**
 * What the standard leaves to the operator.
 *
 * @param preemptivePriority a request at or above it pre-empts a holder below it
 * @param requestAcks ask for a Floor Ack wherever one may be asked for, and repeat what is not acknowledged
 * @param talkerDetails put Functional Alias and Location in Floor Taken; the MCOP client discards such a message
 */
public record FloorPolicy(FloorTimers timers, int preemptivePriority, boolean requestAcks, boolean talkerDetails) {
    public static final FloorPolicy DEFAULT = new FloorPolicy(FloorTimers.DEFAULT, 8, false);

    public FloorPolicy {
        if (preemptivePriority < 1 || preemptivePriority > 255) {
            throw new IllegalArgumentException("the pre-emptive priority must be 1 to 255, not " + preemptivePriority);
        }
    }

    public FloorPolicy(FloorTimers timers, int preemptivePriority, boolean requestAcks) {
        this(timers, preemptivePriority, requestAcks, false);
    }
}
