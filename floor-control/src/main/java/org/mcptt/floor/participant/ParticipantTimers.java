package org.mcptt.floor.participant;

import java.time.Duration;
import org.mcptt.floor.timer.Deadlines;

/**
 * The client's timers and counters (TS 24.380 11.1.1). Each limit includes the first transmission.
 *
 * @param release T100
 * @param releaseLimit C100
 * @param request T101
 * @param requestLimit C101
 * @param endOfMedia T103: the silence after which the talker is assumed to have stopped
 * @param queuePosition T104
 * @param queuePositionLimit C104
 * @param queuedGrant T132: how long the user has to accept the grant of a queued request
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
