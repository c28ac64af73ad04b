package org.mcptt.floor.offnetwork;

import static org.mcptt.floor.offnetwork.OffNetworkState.HAS_NO_PERMISSION;
import static org.mcptt.floor.offnetwork.OffNetworkState.HAS_PERMISSION;
import static org.mcptt.floor.offnetwork.OffNetworkState.PENDING_GRANTED;
import static org.mcptt.floor.offnetwork.OffNetworkState.PENDING_REQUEST;
import static org.mcptt.floor.offnetwork.OffNetworkState.SILENCE;
import static org.mcptt.floor.offnetwork.OffNetworkState.START_STOP;

import org.jspecify.annotations.Nullable;
import org.mcptt.floor.packet.FloorMessage.FloorRevoke;
import org.mcptt.floor.packet.FloorMessage.FloorTaken;
import org.mcptt.floor.timer.Deadlines;

/**
 * The state of an off-network floor participant, and its transitions. Each transition sends its messages, sets its
 * timers and notifies the user. {@link OffNetworkFloor} decides which transition to take.
 */
final class OffNetworkContext {
    enum Timer {
        T201,
        T203,
        T205,
        T206,
        T207,
        T230,
        T233
    }

    /** Packets that the peer sent before the floor changed hands may still arrive for this long. */
    static final long LATE_PACKET_WINDOW_NS = 300_000_000;

    private final OffNetworkTerms terms;
    private final OffNetworkTimers durations;
    private final OffNetworkListener listener;
    final OffNetworkSender sender;
    final Deadlines<Timer> timers = new Deadlines<>(Timer.class);

    OffNetworkState state = START_STOP;
    int priority;
    /** The current value of counter C201 or C205. */
    int transmissions;
    /** The peer's request, while it is queued or being granted. */
    @Nullable
    RequestRank peerRequest;
    /** True if we are requesting a floor that the peer has or is about to take. */
    boolean contested;

    boolean takenUnanswered;
    private boolean takenReported;
    /** Until this time, RTP or Floor Taken from the peer is treated as delayed and out of date. */
    long staleUntilNs = Long.MIN_VALUE;

    private long nextTakenNs = Long.MIN_VALUE;

    OffNetworkContext(long ssrc, OffNetworkTerms terms, OffNetworkListener listener) {
        this.terms = terms;
        this.durations = terms.timers();
        this.listener = listener;
        this.sender = new OffNetworkSender(ssrc, terms, listener);
    }

    void request(boolean busy, long nowNs) {
        enter(PENDING_REQUEST);
        contested = busy;
        sender.request(priority);
        timers.start(Timer.T201, nowNs, durations.request());
    }

    void grant(RequestRank requester, long nowNs) {
        enter(PENDING_GRANTED);
        peerRequest = requester;
        sender.grantTo(requester);
        timers.start(Timer.T205, nowNs, durations.granted());
    }

    void takeFloor(boolean unanswered, long nowNs) {
        sender.taken();
        staleUntilNs = unanswered ? nowNs : nowNs + LATE_PACKET_WINDOW_NS;
        enterHasPermission(unanswered, nowNs);
    }

    void enterHasPermission(boolean unanswered, long nowNs) {
        enter(HAS_PERMISSION);
        takenUnanswered = unanswered;
        takenReported = false;
        timers.start(Timer.T203, nowNs, durations.endOfMedia());
        listener.granted(sender.grant(sender.rank(priority)));
    }

    void repeatTaken(long nowNs) {
        if (nowNs >= nextTakenNs) {
            nextTakenNs = nowNs + durations.request().toNanos();
            sender.taken();
        }
    }

    void yieldToPeer(long nowNs) {
        sender.release();
        enter(HAS_NO_PERMISSION);
        listener.revoked(new FloorRevoke(FloorRevoke.NO_PERMISSION));
        enterHasNoPermission(nowNs);
    }

    void enterHasNoPermission(long nowNs) {
        enter(HAS_NO_PERMISSION);
        timers.start(Timer.T203, nowNs, durations.endOfMedia());
        reportTaken();
    }

    void reportTaken() {
        if (!takenReported) {
            takenReported = true;
            listener.taken(new FloorTaken(terms.peer(), null, null, null));
        }
    }

    void enterSilence(long nowNs) {
        enter(SILENCE);
        takenReported = false;
        timers.start(Timer.T230, nowNs, durations.inactivity());
        listener.idle();
    }

    void enter(OffNetworkState next) {
        state = next;
        transmissions = 1;
        peerRequest = null;
        timers.stopAll();
    }
}
