package org.mcptt.floor.participant;

import java.time.Duration;
import org.mcptt.floor.timer.Deadlines;

/**
 * The client's timers and counters (11.1.1). A limit counts transmissions in all.
 *
 * @param release T100
 * @param releaseLimit C100
 * @param request T101
 * @param requestLimit C101
 * @param endOfMedia T103: silence after which the talker is taken to have stopped
 * @param queuePosition T104
 * @param queuePositionLimit C104
 * @param queuedGrant T132: the user's time to take a grant that was queued
 */
public record ParticipantTimers(
        Duration release,
        int releaseLimit,
        Duration request,
        int requestLimit,
        Duration endOfMedia,
        Duration queuePosition,
        int queuePositionLimit,
        Duration queuedGrant) {
    public static final ParticipantTimers DEFAULT = new ParticipantTimers(
            Duration.ofSeconds(1),
            3,
            Duration.ofSeconds(1),
            3,
            Duration.ofSeconds(4),
            Duration.ofSeconds(1),
            3,
            Duration.ofSeconds(2));

    public ParticipantTimers {
        Deadlines.checkTimer("T100 (Floor Release)", release);
        Deadlines.checkCounter("C100 (Floor Release)", releaseLimit);
        Deadlines.checkTimer("T101 (Floor Request)", request);
        Deadlines.checkCounter("C101 (Floor Request)", requestLimit);
        Deadlines.checkTimer("T103 (end of RTP media)", endOfMedia);
        Deadlines.checkTimer("T104 (Floor Queue Position Request)", queuePosition);
        Deadlines.checkCounter("C104 (Floor Queue Position Request)", queuePositionLimit);
        Deadlines.checkTimer("T132 (queued granted user action)", queuedGrant);
    }
}
