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

/** Who is in which calls, here and on other members. For all threads. */
public final class ActiveCallIndex {

    /** A member that takes longer is probably about to be found dead, and must not hold up a call. */
    public static final Duration QUERY_TIMEOUT = Duration.ofSeconds(1);

    /** The same for an emergency. */
    public static final Duration EMERGENCY_QUERY_TIMEOUT = Duration.ofMillis(200);

    /** How many calls a user may have. */
    public enum Limit {
        USUAL,
        /** For a transfer, and so only if one of the others is established. */
        ONE_MORE,
        NONE
    }

    /** With a {@code rival}, the asker is deciding on that attempt's seat. */
    @WireName("OccupancyPlacesQuestion")
    record SlotQuery(List<String> userIds, String rival) implements ClusterRequest<SlotList> {

        @Override
        public Class<SlotList> responseType() {
            return SlotList.class;
        }
    }

    @WireName("OccupancyPlaces")
    record SlotList(List<CallSlotState> places) {}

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
        peers.handle(SlotQuery.class, query -> here(query, slot -> true).thenApply(SlotList::new));
        peers.handle(ForcedReleaseRequest.class, this::forceReleaseLocally);
    }

    public static Refusal callerIsBusy() {
        return McpttWarning.TOO_MANY_CALLS.because("the caller is in as many calls as calls.max-per-user allows");
    }

    public static Refusal calleeIsBusy() {
        return Refusal.bare(486, "the callee is in another call");
    }

    /** Empty if the user is busy here. Nobody may be invited until the seat is {@linkplain CallSlot#confirmed confirmed}. */
    public Optional<CallSlot> reserve(Binding binding, CallAttempt attempt, Scheduler owner, Limit limit) {
        CallSlot slot = new CallSlot(this, binding, attempt, owner);
        List<CallSlot> taken = slots.merge(
                binding.userId(),
                List.of(slot),
                (old, one) -> admits(limit, old.size(), () -> old.stream().map(CallSlot::state))
                        ? Stream.concat(old.stream(), one.stream()).toList()
                        : old);
        if (!taken.contains(slot)) {
            return Optional.empty();
        }
        if (limit == Limit.NONE) {
            slot.confirmed().complete(true);
        }
        var unused = busyMarkers.mark(binding.userId()).thenAccept(marker -> confirm(slot, marker, limit));
        return Optional.of(slot);
    }

    private void confirm(CallSlot slot, BusyMarkers.Marker marker, Limit limit) {
        CompletableFuture<List<CallSlotState>> found = marker.contested()
                ? gather(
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

    /** On all members that answer in time, from the oldest call to the newest. Completes on any thread. */
    public CompletableFuture<List<CallSlotState>> slotsOf(List<String> userIds, Duration timeout) {
        return gather(new SlotQuery(userIds, ""), slot -> true, timeout);
    }

    /** Completes on the owner's thread. */
    public CompletableFuture<List<CallSlotState>> slotsOf(String userId, Scheduler owner) {
        return Futures.completeOn(owner, slotsOf(List.of(userId), QUERY_TIMEOUT));
    }

    /** The user's place in an established call with that peer. Completes on the owner's thread. */
    public CompletableFuture<Optional<CallSlotState>> establishedCall(String userId, String peerId, Scheduler owner) {
        return slotsOf(userId, owner)
                .thenApply(slots -> slots.stream()
                        .filter(slot -> slot.peerId().equals(peerId))
                        .findFirst());
    }

    /** How many more calls a user with these places may have; below zero if exempt calls have gone past the limit. */
    public int freeSlots(List<CallSlotState> slots) {
        return maxPerUser - slots.size();
    }

    /** Ends the user's part in a call, and completes once the handset is known to have left it. */
    public CompletableFuture<?> forceRelease(CallSlotState slot, ForcedRelease forcedRelease) {
        ForcedReleaseRequest request =
                new ForcedReleaseRequest(slot.binding().userId(), slot.call().id(), forcedRelease);
        return forceReleaseLocally(request)
                .thenCompose(here -> here.yes()
                        ? CompletableFuture.completedFuture(List.of())
                        : peers.requestAll(request, QUERY_TIMEOUT));
    }

    /** On this member. */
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

    private CompletableFuture<List<CallSlotState>> gather(
            SlotQuery query, Predicate<CallSlot> wanted, Duration timeout) {
        return here(query, wanted)
                .thenCombine(
                        peers.requestAll(query, timeout),
                        (own, answers) -> Stream.concat(
                                        own.stream(), answers.stream().flatMap(answer -> answer.places().stream()))
                                .sorted(Comparator.comparing(slot -> slot.call().started()))
                                .toList());
    }

    /** Of two seats that are being decided at once, the one with the lower ID waits for the other, so that one is kept. */
    private CompletableFuture<List<CallSlotState>> here(SlotQuery query, Predicate<CallSlot> wanted) {
        List<CallSlot> own = query.userIds().stream()
                .flatMap(userId -> slots.getOrDefault(userId, List.of()).stream())
                .filter(wanted)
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
        slots.computeIfPresent(slot.binding().userId(), (id, taken) -> {
            List<CallSlot> left =
                    taken.stream().filter(other -> !other.equals(slot)).toList();
            return left.isEmpty() ? null : left;
        });
    }
}
