package org.mcptt.floor.server;

import java.time.Duration;
import org.mcptt.floor.timer.Deadlines;

/**
 * The server's timers and counters (TS 24.380 11.1.3). Each limit includes the first transmission.
 *
 * @param endOfMedia T1: the silence that ends a talk burst
 * @param stopTalking T2: the maximum length of a talk burst, from its first RTP packet
 * @param grace T3: how long a revoked talker is still heard
 * @param inactivity T4: how long the floor may be idle
 * @param idleRepeat T7
 * @param idleLimit C7
 * @param revokeRepeat T8
 * @param revokeLimit how many times a Floor Revoke is sent
 * @param grantRepeat T20, and also the timeout for a Floor Ack
 * @param grantLimit C20, and also how many times an unacknowledged message is sent
 * @param tail how long after a talk burst has ended its last RTP packets may still arrive
 */
public record FloorTimers(
        Duration endOfMedia,
        Duration stopTalking,
        Duration grace,
        Duration inactivity,
        Duration idleRepeat,
        int idleLimit,
        Duration revokeRepeat,
        int revokeLimit,
        Duration grantRepeat,
        int grantLimit,
        Duration tail) {
    public static final FloorTimers DEFAULT = new FloorTimers(
            Duration.ofSeconds(4), Duration.ofSeconds(30), Duration.ofSeconds(3), Duration.ofSeconds(30));

    public FloorTimers {
        Deadlines.checkTimer("T1 (end of RTP media)", endOfMedia, Duration.ofSeconds(6));
        // Floor Granted carries T2 as 16 bits of seconds.
        Deadlines.checkTimer("T2 (stop talking)", stopTalking, Duration.ofSeconds(0xffff));
        Deadlines.checkTimer("T3 (stop talking grace)", grace);
        Deadlines.checkTimer("T4 (inactivity)", inactivity);
        Deadlines.checkTimer("T7 (Floor Idle)", idleRepeat);
        Deadlines.checkCounter("C7 (Floor Idle)", idleLimit);
        Deadlines.checkTimer("T8 (Floor Revoke)", revokeRepeat);
        Deadlines.checkCounter("the limit of T8 (Floor Revoke)", revokeLimit);
        Deadlines.checkTimer("T20 (Floor Granted)", grantRepeat);
        Deadlines.checkCounter("C20 (Floor Granted)", grantLimit);
        Deadlines.checkTimer("the tail of a turn", tail);
    }

    /** Sets T1 to T4, and uses the defaults for the rest. */
    public FloorTimers(Duration endOfMedia, Duration stopTalking, Duration grace, Duration inactivity) {
        this(
                endOfMedia,
                stopTalking,
                grace,
                inactivity,
                Duration.ofSeconds(1),
                10,
                Duration.ofSeconds(1),
                3,
                Duration.ofSeconds(1),
                3,
                Duration.ofMillis(200));
    }
}
