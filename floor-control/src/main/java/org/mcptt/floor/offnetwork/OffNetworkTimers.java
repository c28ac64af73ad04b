package org.mcptt.floor.offnetwork;

import java.time.Duration;
import org.mcptt.floor.timer.Deadlines;

/**
 * The off-network timers and counters (TS 24.380 11.1.2). Each limit includes the first transmission.
 *
 * @param request T201
 * @param requestLimit C201
 * @param endOfMedia T203
 * @param granted T205
 * @param grantedLimit C205
 * @param talkTime T206
 * @param talkWarning T207
 * @param inactivity T230
 * @param queuedGrant T233
 * @param patience a timeout that is not in the standard: how long to keep waiting for the talker's answer after C201 is
 * reached, before taking the floor
 */
public record OffNetworkTimers(
        Duration request,
        int requestLimit,
        Duration endOfMedia,
        Duration granted,
        int grantedLimit,
        Duration talkTime,
        Duration talkWarning,
        Duration inactivity,
        Duration queuedGrant,
        Duration patience) {
    public static final OffNetworkTimers DEFAULT = new OffNetworkTimers(
            Duration.ofMillis(40),
            3,
            Duration.ofSeconds(4),
            Duration.ofMillis(80),
            4,
            Duration.ofSeconds(27),
            Duration.ofSeconds(3),
            Duration.ofMinutes(10),
            Duration.ofSeconds(3),
            Duration.ofSeconds(1));

    public OffNetworkTimers {
        Deadlines.checkTimer("T201 (Floor Request)", request);
        Deadlines.checkCounter("C201 (Floor Request)", requestLimit);
        Deadlines.checkTimer("T203 (end of RTP media)", endOfMedia);
        Deadlines.checkTimer("T205 (Floor Granted)", granted);
        Deadlines.checkCounter("C205 (Floor Granted)", grantedLimit);
        Deadlines.checkTimer("T206 (stop talking warning)", talkTime, Duration.ofHours(9));
        Deadlines.checkTimer("T207 (stop talking)", talkWarning, Duration.ofHours(9));
        Deadlines.checkTimer("T230 (inactivity)", inactivity);
        Deadlines.checkTimer("T233 (pending user action)", queuedGrant);
        Deadlines.checkTimer("patience", patience);
    }

    int turnSeconds() {
        return (int) talkTime.plus(talkWarning).toSeconds();
    }
}
