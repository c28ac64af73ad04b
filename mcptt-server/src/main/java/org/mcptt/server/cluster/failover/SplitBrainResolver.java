package org.mcptt.server.cluster.failover;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.mcptt.server.cluster.ClusterRequest;
import org.mcptt.server.support.LogLine;
import org.mcptt.server.support.WireName;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What a member does that was paused or cut off, and whose charges others may have taken. It ends none of them until the
 * other members, or else the handsets, have shown whose they are. For the cluster's thread, but as a judge for any.
 */
final class SplitBrainResolver implements SessionReplicator.OwnershipArbiter {

    private static final Logger LOG = LoggerFactory.getLogger(SplitBrainResolver.class);

    /** Well short of the silence after which the others give a member up. */
    private static final Duration MAX_PAUSE = Duration.ofSeconds(2);

    /** After a pause the members are asked first, since they know for certain. */
    private static final Duration MEMBERS_FIRST = Duration.ofSeconds(2);

    /** By the first, a takeover has usually happened, and by the second it has if it ever will. */
    private static final Duration FIRST_LOOK = Duration.ofSeconds(3);

    private static final Duration LAST_LOOK = Duration.ofSeconds(15);

    /** A member that has woken may briefly find itself alone, and must not take the others for dead. */
    private static final Duration DAZED = Duration.ofSeconds(10);

    /** Time to read what has gathered in the sockets. */
    private static final Duration WAKING = Duration.ofMillis(500);

    private static final Duration MAX_RECORD_DELAY = Duration.ofHours(1);
    private static final Duration RPC_TIMEOUT = Duration.ofSeconds(1);

    /** What has been taken from that member? */
    @WireName("DoubtInquiry")
    record TakeoverQuery(String id) implements ClusterRequest<TakeoverReport> {

        @Override
        public Class<TakeoverReport> responseType() {
            return TakeoverReport.class;
        }
    }

    /** With {@code present}, the asker is a member to us again, and so we take nothing more. */
    @WireName("DoubtFindings")
    record TakeoverReport(boolean present, List<OwnershipClaim> taken) {}

    private record Unrecorded(long epoch, Runnable recording) {}

    final LongAdder lost = new LongAdder();
    private final SessionReplicator replicator;
    private final ClusterRpc rpc;
    private final MembershipView membership;
    private final Scheduler thread;
    private final String self;
    private final Set<String> witnesses = new HashSet<>();
    private final Map<String, Unrecorded> unrecorded = new HashMap<>();
    private final Alarm firstLook;
    private final Alarm lastLook;
    private final Alarm giveUp;
    private volatile long lastTickNs;
    private volatile Instant woke = Instant.EPOCH;
    private boolean inquiring;

    SplitBrainResolver(
            String self, SessionReplicator replicator, ClusterRpc rpc, MembershipView membership, Scheduler thread) {
        this.self = self;
        this.replicator = replicator;
        this.rpc = rpc;
        this.membership = membership;
        this.thread = thread;
        this.firstLook = new Alarm(thread);
        this.lastLook = new Alarm(thread);
        this.giveUp = new Alarm(thread);
        this.lastTickNs = thread.nanoTime();
    }

    @Override
    public boolean isPaused() {
        return thread.nanoTime() - lastTickNs > MAX_PAUSE.toNanos();
    }

    @Override
    public void examine(SessionReplicator.OwnedSession owned) {
        thread.execute(() -> {
            tick();
            Duration wait = Duration.between(thread.now(), woke.plus(MEMBERS_FIRST));
            thread.schedule(wait.isNegative() ? Duration.ZERO : wait, () -> {
                var unused = owned.on(() -> {
                    if (owned.doubted) {
                        owned.askPeers(false);
                    } else {
                        owned.proceed(true);
                    }
                });
            });
        });
    }

    @Override
    public void lost(SessionReplicator.OwnedSession owned, Optional<Runnable> recording) {
        if (!owned.rank().isCall()) {
            return;
        }
        lost.increment();
        LOG.info(
                "{}",
                new LogLine()
                        .word("cluster")
                        .word("let go")
                        .field("call", owned.key)
                        .field(
                                "reason",
                                recording.isEmpty() ? "another member has taken it" : "its peers cannot be reached"));
        recording.ifPresent(write -> thread.execute(() -> {
            unrecorded.put(owned.key, new Unrecorded(owned.epoch, write));
            if (!giveUp.isSet()) {
                giveUp.set(witnesses.isEmpty() ? Duration.ZERO : MAX_RECORD_DELAY, this::writeRecords);
            }
        }));
    }

    /** Several times a second. */
    void tick() {
        if (isPaused() && !membership.others().isEmpty()) {
            woke = thread.now();
            begin(membership.others(), "this member was paused");
            inquire();
        }
        lastTickNs = thread.nanoTime();
        // One that has been started again, or has left, will never tell.
        if (witnesses.removeIf(id -> !membership.others().contains(id)
                        && !membership.missing().contains(id))
                && witnesses.isEmpty()) {
            writeRecords();
        }
    }

    /** From any thread. */
    boolean isResumingFromPause() {
        return isPaused() ? !membership.others().isEmpty() : thread.now().isBefore(woke.plus(WAKING));
    }

    boolean wasPausedRecently() {
        return isPaused() || thread.now().isBefore(woke.plus(DAZED));
    }

    /** It has woken, and members that it counts as present may have given it up. */
    boolean mayBeEvicted() {
        return isPaused() || (wasPausedRecently() && hasWitnesses());
    }

    /** These members may have taken charges of ours. */
    void begin(List<String> possibleTakers, String reason) {
        LOG.warn("{}", new LogLine().word("cluster").word("in doubt").field("reason", reason));
        witnesses.addAll(possibleTakers);
        replicator.all().forEach(owned -> owned.doubted = true);
        firstLook.set(FIRST_LOOK, () -> forDoubted(owned -> owned.askPeers(false)));
        lastLook.set(LAST_LOOK, () -> forDoubted(owned -> owned.askPeers(true)));
    }

    /** Whether there is somebody whose word would settle it. */
    boolean hasWitnesses() {
        return !Collections.disjoint(witnesses, membership.others());
    }

    /** Asks those present what they have taken. */
    void inquire() {
        if (inquiring) {
            return;
        }
        inquiring = true;
        var unused = rpc.requestEach(membership.others(), new TakeoverQuery(self), RPC_TIMEOUT)
                .thenAcceptAsync(
                        answers -> {
                            inquiring = false;
                            answers.values().forEach(report -> report.taken().forEach(this::concede));
                            boolean last = !witnesses.isEmpty();
                            answers.forEach((id, report) ->
                                    witnesses.removeIf(witness -> report.present() && witness.equals(id)));
                            if (last && witnesses.isEmpty()) {
                                firstLook.cancel();
                                lastLook.cancel();
                                forDoubted(owned -> owned.proceed(true));
                                writeRecords();
                            }
                        },
                        thread);
    }

    /** A call that nobody is known to have taken gets its record here. */
    void writeRecords() {
        giveUp.cancel();
        unrecorded.values().forEach(call -> call.recording().run());
        unrecorded.clear();
    }

    private void concede(OwnershipClaim taken) {
        unrecorded.computeIfPresent(taken.key(), (key, call) -> call.epoch() < taken.epoch() ? null : call);
        replicator
                .find(taken.key())
                .filter(owned -> owned.epoch < taken.epoch())
                .ifPresent(owned -> {
                    var unused = owned.on(() -> owned.lose(true));
                });
    }

    private void forDoubted(Consumer<SessionReplicator.OwnedSession> action) {
        replicator.all().stream().filter(owned -> owned.doubted).forEach(owned -> {
            var unused = owned.on(() -> action.accept(owned));
        });
    }
}
