package org.mcptt.floor.server;

/**
 * The floor control settings that the standard leaves to the operator.
 *
 * @param preemptivePriority a request at or above this priority pre-empts a holder below it
 * @param requestAcks whether to ask for a Floor Ack wherever that is allowed, and retransmit unacknowledged messages
 * @param talkerDetails whether to put Functional Alias and Location in Floor Taken; the MCOP client discards such a
 * message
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
