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

/** Where a client stands with the floor, and the moves from there, each with its messages, timers and word to the user. */
final class Standing {
    enum Timer {
        T201,
        T203,
        T205,
        T206,
        T207,
        T230,
        T233
    }

    /** How long the peer's packets from before a hand-over may still be under way. */
    static final long STRAGGLERS_NS = 300_000_000;

    private final OffNetworkTerms terms;
    private final OffNetworkTimers durations;
    private final OffNetworkListener listener;
    final Sidelink link;
    final Deadlines<Timer> timers = new Deadlines<>(Timer.class);

    OffNetworkState state = START_STOP;
    int priority;
    /** C201 or C205. */
    int count;
    /** The peer's request, while it is queued or being granted. */
    @Nullable
    Rank asking;
    /** Our request is for a floor that the peer has, or is about to take. */
    boolean contested;

    boolean takenUnanswered;
    private boolean shownTaken;
    /** Until then, the peer's speech or Floor Taken is older than what we know. */
    long staleUntilNs = Long.MIN_VALUE;

    private long nextClaimNs = Long.MIN_VALUE;

    Standing(long ssrc, OffNetworkTerms terms, OffNetworkListener listener) {
        this.terms = terms;
        this.durations = terms.timers();
        this.listener = listener;
        this.link = new Sidelink(ssrc, terms, listener);
    }

    void request(boolean busy, long nowNs) {
        enter(PENDING_REQUEST);
        contested = busy;
        link.request(priority);
        timers.start(Timer.T201, nowNs, durations.request());
    }

    void grant(Rank requester, long nowNs) {
        enter(PENDING_GRANTED);
        asking = requester;
        link.grantTo(requester);
        timers.start(Timer.T205, nowNs, durations.granted());
    }

    void take(boolean unanswered, long nowNs) {
        link.taken();
        staleUntilNs = unanswered ? nowNs : nowNs + STRAGGLERS_NS;
        hold(unanswered, nowNs);
    }

    void hold(boolean unanswered, long nowNs) {
        enter(HAS_PERMISSION);
        takenUnanswered = unanswered;
        shownTaken = false;
        timers.start(Timer.T203, nowNs, durations.endOfMedia());
        listener.granted(link.grant(link.rank(priority)));
    }

    void claim(long nowNs) {
        if (nowNs >= nextClaimNs) {
            nextClaimNs = nowNs + durations.request().toNanos();
            link.taken();
        }
    }

    void giveWay(long nowNs) {
        link.release();
        enter(HAS_NO_PERMISSION);
        listener.revoked(new FloorRevoke(FloorRevoke.NO_PERMISSION));
        listen(nowNs);
    }

    void listen(long nowNs) {
        enter(HAS_NO_PERMISSION);
        timers.start(Timer.T203, nowNs, durations.endOfMedia());
        showTaken();
    }

    void showTaken() {
        if (!shownTaken) {
            shownTaken = true;
            listener.taken(new FloorTaken(terms.peer(), null, null, null));
        }
    }

    void fallSilent(long nowNs) {
        enter(SILENCE);
        shownTaken = false;
        timers.start(Timer.T230, nowNs, durations.inactivity());
        listener.idle();
    }

    void enter(OffNetworkState next) {
        state = next;
        count = 1;
        asking = null;
        timers.stopAll();
    }
}
