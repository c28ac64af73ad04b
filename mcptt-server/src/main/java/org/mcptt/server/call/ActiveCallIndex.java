package org.mcptt.server.call;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.mcptt.server.cluster.BusyMarkers;
import org.mcptt.server.cluster.ClusterPeers;
import org.mcptt.server.cluster.ClusterRequest;
import org.mcptt.server.identity.registry.Binding;
import org.mcptt.server.support.Futures;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.server.support.Refusal;
import org.mcptt.server.support.WireName;
import org.mcptt.sip.time.Scheduler;

/**
 * Tracks which users are in which calls, and enforces the limit of calls per user (call admission). It holds this
 * member's {@link CallSlot}s and queries the other members for theirs. Thread-safe.
 */
public final class ActiveCallIndex {

    /**
     * How long to wait for another member's reply. A member that takes longer has probably failed, and must not delay a
     * call.
     */
    public static final Duration QUERY_TIMEOUT = Duration.ofSeconds(1);

    /** The shorter timeout that applies to an emergency call. */
    public static final Duration EMERGENCY_QUERY_TIMEOUT = Duration.ofMillis(200);

    /** The limit on a user's simultaneous calls that applies to a new call. */
    public enum Limit {
        /** The configured limit, {@code calls.max-per-user}. */
        USUAL,
        /** One call beyond the limit. It is meant for a transfer, so one of the other calls must be established. */
        ONE_MORE,
        NONE
    }

    /**
     * Asks a member for the call slots of these users.
     *
     * @param rival the ID of the call attempt whose admission the sender is deciding, or empty for a plain look-up
     */
    @WireName("OccupancyPlacesQuestion")
    record SlotQuery(List<String> userIds, String rival) implements ClusterRequest<SlotList> {

        @Override
        public Class<SlotList> responseType() {
            return SlotList.class;
        }
    }

    /** The response to a {@link SlotQuery}. */
    @WireName("OccupancyPlaces")
    record SlotList(List<CallSlotState> places) {}

    /** Asks a member to release a user's call. The reply says whether that member had the call. */
    @WireName("OccupancyEviction")
    record ForcedReleaseRequest(String userId, String attemptId, ForcedRelease dismissal)
            implements ClusterRequest.YesNo {}

    private final Map<String, List<CallSlot>> slots = new ConcurrentHashMap<>();
    private final int maxPerUser;
    private final ClusterPeers peers;
    private final BusyMarkers busyMarkers;

    public ActiveCallIndex(int maxPerUser, ClusterPeers peers, BusyMarkers busyMarkers) {
        this.maxPerUser = maxPerUser;
        this.peers = peers;
        this.busyMarkers = busyMarkers;
        busyMarkers.restoreFrom(slots::keySet);
        peers.handle(SlotQuery.class, query -> localSlots(query, slot -> true).thenApply(SlotList::new));
        peers.handle(ForcedReleaseRequest.class, this::forceReleaseLocally);
    }

    public static Refusal callerIsBusy() {
        return McpttWarning.TOO_MANY_CALLS.because("the caller is in as many calls as calls.max-per-user allows");
    }

    public static Refusal calleeIsBusy() {
        return Refusal.bare(486, "the callee is in another call");
    }

    /**
     * Reserves a call slot, or returns empty if the user's calls on this member already reach the limit. The user may
     * have calls on other members too, so nobody may be invited until the slot is
     * {@linkplain CallSlot#confirmed confirmed}.
     */
    public Optional<CallSlot> reserve(Binding binding, CallAttempt attempt, Scheduler owner, Limit limit) {
        CallSlot slot = new CallSlot(this, binding, attempt, owner);
        List<CallSlot> userSlots = slots.merge(
                binding.userId(),
                List.of(slot),
                (old, one) -> admits(limit, old.size(), () -> old.stream().map(CallSlot::state))
                        ? Stream.concat(old.stream(), one.stream()).toList()
                        : old);
        if (!userSlots.contains(slot)) {
            return Optional.empty();
        }
        if (limit == Limit.NONE) {
            slot.confirmed().complete(true);
        }
        var unused = busyMarkers.mark(binding.userId()).thenAccept(marker -> confirm(slot, marker, limit));
        return Optional.of(slot);
    }

    /** Decides a slot's admission. The other members are queried only if the user may be in another call. */
    private void confirm(CallSlot slot, BusyMarkers.Marker marker, Limit limit) {
        CompletableFuture<List<CallSlotState>> found = marker.contested()
                ? clusterSlots(
                        new SlotQuery(List.of(slot.binding().userId()), slot.attemptId()),
                        other -> !other.equals(slot),
                        QUERY_TIMEOUT)
                : CompletableFuture.completedFuture(List.of());
        var unused = found.thenAccept(others -> {
            slot.confirmed().complete(admits(limit, others.size(), others::stream));
            if (others.isEmpty()) {
                var unusedToo = slot.freed().thenRun(marker.erase());
            }
        });
    }

    private boolean admits(Limit limit, int count, Supplier<Stream<CallSlotState>> others) {
        return limit == Limit.NONE
                || count < maxPerUser
                || (limit == Limit.ONE_MORE
                        && count == maxPerUser
                        && others.get().anyMatch(CallSlotState::isEstablished));
    }

    /** Returns the users' slots on all members that reply in time, oldest call first. Completes on any thread. */
    public CompletableFuture<List<CallSlotState>> slotsOf(List<String> userIds, Duration timeout) {
        return clusterSlots(new SlotQuery(userIds, ""), slot -> true, timeout);
    }

    /** Returns one user's slots in the whole cluster. Completes on the thread {@code owner}. */
    public CompletableFuture<List<CallSlotState>> slotsOf(String userId, Scheduler owner) {
        return Futures.completeOn(owner, slotsOf(List.of(userId), QUERY_TIMEOUT));
    }

    /** Returns the user's slot in an established call with that peer. Completes on the thread {@code owner}. */
    public CompletableFuture<Optional<CallSlotState>> establishedCall(String userId, String peerId, Scheduler owner) {
        return slotsOf(userId, owner)
                .thenApply(slots -> slots.stream()
                        .filter(slot -> slot.peerId().equals(peerId))
                        .findFirst());
    }

    /**
     * Returns how many more calls a user with these slots may have. It is negative if calls that are exempt from the
     * limit have exceeded it.
     */
    public int freeSlots(List<CallSlotState> slots) {
        return maxPerUser - slots.size();
    }

    /**
     * Releases the user's call on whichever member has it. Completes once the handset is known to have left the call.
     */
    public CompletableFuture<?> forceRelease(CallSlotState slot, ForcedRelease forcedRelease) {
        ForcedReleaseRequest request =
                new ForcedReleaseRequest(slot.binding().userId(), slot.call().id(), forcedRelease);
        return forceReleaseLocally(request)
                .thenCompose(local -> local.yes()
                        ? CompletableFuture.completedFuture(List.of())
                        : peers.requestAll(request, QUERY_TIMEOUT));
    }

    /** Returns the number of users who are in a call on this member. */
    public int busyUsers() {
        return slots.size();
    }

    private CompletableFuture<ClusterRequest.Reply> forceReleaseLocally(ForcedReleaseRequest request) {
        return slots.getOrDefault(request.userId(), List.of()).stream()
                .filter(slot -> slot.attemptId().equals(request.attemptId()))
                .findFirst()
                .map(slot -> slot.forceRelease(request.dismissal().cause())
                        .thenApply(left -> new ClusterRequest.Reply(true)))
                .orElseGet(() -> CompletableFuture.completedFuture(new ClusterRequest.Reply(false)));
    }

    private CompletableFuture<List<CallSlotState>> clusterSlots(
            SlotQuery query, Predicate<CallSlot> filter, Duration timeout) {
        return localSlots(query, filter)
                .thenCombine(
                        peers.requestAll(query, timeout),
                        (own, answers) -> Stream.concat(
                                        own.stream(), answers.stream().flatMap(answer -> answer.places().stream()))
                                .sorted(Comparator.comparing(slot -> slot.call().started()))
                                .toList());
    }

    /**
     * Returns the matching slots on this member. If two calls of one user are being admitted at once, the query for the
     * lower attempt ID waits until the other is decided. Otherwise each would count the other, and both would be
     * refused.
     */
    private CompletableFuture<List<CallSlotState>> localSlots(SlotQuery query, Predicate<CallSlot> filter) {
        List<CallSlot> own = query.userIds().stream()
                .flatMap(userId -> slots.getOrDefault(userId, List.of()).stream())
                .filter(filter)
                .toList();
        return CompletableFuture.allOf(own.stream()
                        .filter(slot ->
                                !query.rival().isEmpty() && slot.attemptId().compareTo(query.rival()) > 0)
                        .map(CallSlot::confirmed)
                        .toArray(CompletableFuture<?>[]::new))
                .thenApply(decided -> own.stream()
                        .filter(slot -> slot.confirmed().getNow(true))
                        .map(CallSlot::state)
                        .toList());
    }

    void free(CallSlot slot) {
        slots.computeIfPresent(slot.binding().userId(), (id, userSlots) -> {
            List<CallSlot> left =
                    userSlots.stream().filter(other -> !other.equals(slot)).toList();
            return left.isEmpty() ? null : left;
        });
    }
}
