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
 * Resolves split brain on a member that was paused or has lost the majority, and whose sessions the others may have
 * taken over. The member ends none of those sessions until the other members, or failing that the handsets, have shown
 * who owns them. It runs on the cluster thread, but any thread may call the {@code OwnershipArbiter} methods.
 */
final class SplitBrainResolver implements SessionReplicator.OwnershipArbiter {

    private static final Logger LOG = LoggerFactory.getLogger(SplitBrainResolver.class);

    /** A longer gap between ticks counts as a pause. It is well below the failure detector's timeout. */
    private static final Duration MAX_PAUSE = Duration.ofSeconds(2);

    /** After a pause, the other members get this long to answer before the handsets are probed: members know best. */
    private static final Duration PROBE_DELAY_AFTER_PAUSE = Duration.ofSeconds(2);

    /** By the first probe a takeover has usually happened, and by the last it has happened if it ever will. */
    private static final Duration FIRST_PROBE_DELAY = Duration.ofSeconds(3);

    private static final Duration LAST_PROBE_DELAY = Duration.ofSeconds(15);

    /** For this long after a pause, a member may wrongly find itself alone, and must not take over from the others. */
    private static final Duration PAUSE_RECOVERY_PERIOD = Duration.ofSeconds(10);

    /** The time that it takes, after a pause, to read the stale requests that have queued in the sockets. */
    private static final Duration STALE_REQUEST_PERIOD = Duration.ofMillis(500);

    private static final Duration MAX_RECORD_DELAY = Duration.ofHours(1);
    private static final Duration RPC_TIMEOUT = Duration.ofSeconds(1);

    /** Asks a member which sessions it has taken over from the member {@code id}. */
    @WireName("DoubtInquiry")
    record TakeoverQuery(String id) implements ClusterRequest<TakeoverReport> {

        @Override
        public Class<TakeoverReport> responseType() {
            return TakeoverReport.class;
        }
    }

    /** Lists the sessions taken over. If {@code present}, the asker is in the responder's view, so no more follow. */
    @WireName("DoubtFindings")
    record TakeoverReport(boolean present, List<OwnershipClaim> taken) {}

    /** A relinquished call whose detail record is held back until it is known whether another member took it over. */
    private record Unrecorded(long epoch, Runnable recording) {}

    final LongAdder lost = new LongAdder();
    private final SessionReplicator replicator;
    private final ClusterRpc rpc;
    private final MembershipView membership;
    private final Scheduler thread;
    private final String self;
    private final Set<String> possibleOwners = new HashSet<>();
    private final Map<String, Unrecorded> unrecorded = new HashMap<>();
    private final Alarm firstProbe;
    private final Alarm lastProbe;
    private final Alarm recordTimer;
    private volatile long lastTickNs;
    private volatile Instant resumedAt = Instant.EPOCH;
    private boolean querying;

    SplitBrainResolver(
            String self, SessionReplicator replicator, ClusterRpc rpc, MembershipView membership, Scheduler thread) {
        this.self = self;
        this.replicator = replicator;
        this.rpc = rpc;
        this.membership = membership;
        this.thread = thread;
        this.firstProbe = new Alarm(thread);
        this.lastProbe = new Alarm(thread);
        this.recordTimer = new Alarm(thread);
        this.lastTickNs = thread.nanoTime();
    }

    @Override
    public boolean isPaused() {
        return thread.nanoTime() - lastTickNs > MAX_PAUSE.toNanos();
    }

    @Override
    public void resolveOwnership(SessionReplicator.OwnedSession owned) {
        thread.execute(() -> {
            tick();
            Duration wait = Duration.between(thread.now(), resumedAt.plus(PROBE_DELAY_AFTER_PAUSE));
            thread.schedule(wait.isNegative() ? Duration.ZERO : wait, () -> {
                var unused = owned.runOnOwner(() -> {
                    if (owned.uncertain) {
                        owned.probeParties(false);
                    } else {
                        owned.runWaitingTasks(true);
                    }
                });
            });
        });
    }

    @Override
    public void lost(SessionReplicator.OwnedSession owned, Optional<Runnable> recording) {
        if (!owned.takeoverPriority().isCall()) {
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
            if (!recordTimer.isSet()) {
                recordTimer.set(possibleOwners.isEmpty() ? Duration.ZERO : MAX_RECORD_DELAY, this::writeRecords);
            }
        }));
    }

    /** Detects a pause of this process by the time since the last tick. It must be called several times a second. */
    void tick() {
        if (isPaused() && !membership.others().isEmpty()) {
            resumedAt = thread.now();
            markAllUncertain(membership.others(), "this member was paused");
            queryTakeovers();
        }
        lastTickNs = thread.nanoTime();
        // A member that has restarted or left will never report what it took over, so stop waiting for it.
        if (possibleOwners.removeIf(id -> !membership.others().contains(id)
                        && !membership.missing().contains(id))
                && possibleOwners.isEmpty()) {
            writeRecords();
        }
    }

    /** Returns whether stale requests from a pause may still be unread. Any thread may call it. */
    boolean isResumingFromPause() {
        return isPaused()
                ? !membership.others().isEmpty()
                : thread.now().isBefore(resumedAt.plus(STALE_REQUEST_PERIOD));
    }

    boolean wasPausedRecently() {
        return isPaused() || thread.now().isBefore(resumedAt.plus(PAUSE_RECOVERY_PERIOD));
    }

    /** Returns whether this member has just been paused, so that the others may have dropped it from their view. */
    boolean mayBeEvicted() {
        return isPaused() || (wasPausedRecently() && canQueryPossibleOwner());
    }

    /** Marks the ownership of all sessions as uncertain, because the given members may have taken them over. */
    void markAllUncertain(List<String> candidates, String reason) {
        LOG.warn("{}", new LogLine().word("cluster").word("in doubt").field("reason", reason));
        possibleOwners.addAll(candidates);
        replicator.all().forEach(owned -> owned.uncertain = true);
        firstProbe.set(FIRST_PROBE_DELAY, () -> forEachUncertain(owned -> owned.probeParties(false)));
        lastProbe.set(LAST_PROBE_DELAY, () -> forEachUncertain(owned -> owned.probeParties(true)));
    }

    /** Returns whether a member that may have taken over sessions is in the view, and so can be asked. */
    boolean canQueryPossibleOwner() {
        return !Collections.disjoint(possibleOwners, membership.others());
    }

    /** Asks the other members which sessions they have taken over from this one, and relinquishes those. */
    void queryTakeovers() {
        if (querying) {
            return;
        }
        querying = true;
        var unused = rpc.requestEach(membership.others(), new TakeoverQuery(self), RPC_TIMEOUT)
                .thenAcceptAsync(
                        reports -> {
                            querying = false;
                            reports.values().forEach(report -> report.taken().forEach(this::onTakenOver));
                            boolean wasWaiting = !possibleOwners.isEmpty();
                            reports.forEach((id, report) ->
                                    possibleOwners.removeIf(owner -> report.present() && owner.equals(id)));
                            if (wasWaiting && possibleOwners.isEmpty()) {
                                firstProbe.cancel();
                                lastProbe.cancel();
                                forEachUncertain(owned -> owned.runWaitingTasks(true));
                                writeRecords();
                            }
                        },
                        thread);
    }

    /** Writes the detail record of each relinquished call that no other member is known to have taken over. */
    void writeRecords() {
        recordTimer.cancel();
        unrecorded.values().forEach(call -> call.recording().run());
        unrecorded.clear();
    }

    private void onTakenOver(OwnershipClaim taken) {
        unrecorded.computeIfPresent(taken.key(), (key, call) -> call.epoch() < taken.epoch() ? null : call);
        replicator
                .find(taken.key())
                .filter(owned -> owned.epoch < taken.epoch())
                .ifPresent(owned -> {
                    var unused = owned.runOnOwner(() -> owned.lose(true));
                });
    }

    private void forEachUncertain(Consumer<SessionReplicator.OwnedSession> action) {
        replicator.all().stream().filter(owned -> owned.uncertain).forEach(owned -> {
            var unused = owned.runOnOwner(() -> action.accept(owned));
        });
    }
}
