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
import org.mcptt.server.member.Marks;
import org.mcptt.server.member.Members;
import org.mcptt.server.member.Question;
import org.mcptt.server.member.Waiting;
import org.mcptt.server.refusal.McpttWarning;
import org.mcptt.server.refusal.Refusal;
import org.mcptt.server.registry.Binding;
import org.mcptt.server.state.WireName;
import org.mcptt.sip.time.Scheduler;

/** Who is in which calls, here and on other members. For all threads. */
public final class Occupancy {

    /** A member that takes longer is probably about to be found dead, and must not hold up a call. */
    public static final Duration PATIENCE = Duration.ofSeconds(1);

    /** The same for an emergency. */
    public static final Duration URGENT_PATIENCE = Duration.ofMillis(200);

    /** How many calls a user may have. */
    public enum Limit {
        USUAL,
        /** For a transfer, and so only if one of the others is established. */
        ONE_MORE,
        NONE
    }

    /** With a {@code rival}, the asker is deciding on that attempt's seat. */
    @WireName("OccupancyPlacesQuestion")
    record PlacesQuestion(List<String> userIds, String rival) implements Question<Places> {

        @Override
        public Class<Places> answeredBy() {
            return Places.class;
        }
    }

    @WireName("OccupancyPlaces")
    record Places(List<Place> places) {}

    @WireName("OccupancyEviction")
    record Eviction(String userId, String attemptId, Dismissal dismissal) implements Question.Closed {}

    private final Map<String, List<Seat>> seats = new ConcurrentHashMap<>();
    private final int maxPerUser;
    private final Members members;
    private final Marks marks;

    public Occupancy(int maxPerUser, Members members, Marks marks) {
        this.maxPerUser = maxPerUser;
        this.members = members;
        this.marks = marks;
        marks.restoreFrom(seats::keySet);
        members.answer(
                PlacesQuestion.class, question -> here(question, seat -> true).thenApply(Places::new));
        members.answer(Eviction.class, this::evictHere);
    }

    public static Refusal callerIsBusy() {
        return McpttWarning.TOO_MANY_CALLS.because("the caller is in as many calls as calls.max-per-user allows");
    }

    public static Refusal calleeIsBusy() {
        return Refusal.bare(486, "the callee is in another call");
    }

    /** Empty if the user is busy here. Nobody may be invited until the seat is {@linkplain Seat#confirmed confirmed}. */
    public Optional<Seat> take(Binding binding, Attempt attempt, Scheduler owner, Limit limit) {
        Seat seat = new Seat(this, binding, attempt, owner);
        List<Seat> taken = seats.merge(
                binding.userId(),
                List.of(seat),
                (old, one) -> admits(limit, old.size(), () -> old.stream().map(Seat::place))
                        ? Stream.concat(old.stream(), one.stream()).toList()
                        : old);
        if (!taken.contains(seat)) {
            return Optional.empty();
        }
        if (limit == Limit.NONE) {
            seat.confirmed().complete(true);
        }
        var unused = marks.mark(binding.userId()).thenAccept(mark -> confirm(seat, mark, limit));
        return Optional.of(seat);
    }

    private void confirm(Seat seat, Marks.Mark mark, Limit limit) {
        CompletableFuture<List<Place>> found = mark.contested()
                ? gather(
                        new PlacesQuestion(List.of(seat.binding().userId()), seat.attemptId()),
                        other -> !other.equals(seat),
                        PATIENCE)
                : CompletableFuture.completedFuture(List.of());
        var unused = found.thenAccept(others -> {
            seat.confirmed().complete(admits(limit, others.size(), others::stream));
            if (others.isEmpty()) {
                var unusedToo = seat.left().thenRun(mark.erase());
            }
        });
    }

    private boolean admits(Limit limit, int count, Supplier<Stream<Place>> others) {
        return limit == Limit.NONE
                || count < maxPerUser
                || (limit == Limit.ONE_MORE
                        && count == maxPerUser
                        && others.get().anyMatch(Place::isTalking));
    }

    /** On all members that answer in time, from the oldest call to the newest. Completes on any thread. */
    public CompletableFuture<List<Place>> placesOf(List<String> userIds, Duration patience) {
        return gather(new PlacesQuestion(userIds, ""), seat -> true, patience);
    }

    /** Completes on the owner's thread. */
    public CompletableFuture<List<Place>> placesOf(String userId, Scheduler owner) {
        return Waiting.on(owner, placesOf(List.of(userId), PATIENCE));
    }

    /** The user's place in an established call with that peer. Completes on the owner's thread. */
    public CompletableFuture<Optional<Place>> talking(String userId, String peerId, Scheduler owner) {
        return placesOf(userId, owner)
                .thenApply(places -> places.stream()
                        .filter(place -> place.peerId().equals(peerId))
                        .findFirst());
    }

    /** How many more calls a user with these places may have; below zero if exempt calls have gone past the limit. */
    public int room(List<Place> places) {
        return maxPerUser - places.size();
    }

    /** Ends the user's part in a call, and completes once the handset is known to have left it. */
    public CompletableFuture<?> evict(Place place, Dismissal dismissal) {
        Eviction eviction = new Eviction(place.binding().userId(), place.call().id(), dismissal);
        return evictHere(eviction)
                .thenCompose(here ->
                        here.yes() ? CompletableFuture.completedFuture(List.of()) : members.askAll(eviction, PATIENCE));
    }

    /** On this member. */
    public int busyUsers() {
        return seats.size();
    }

    private CompletableFuture<Question.Reply> evictHere(Eviction eviction) {
        return seats.getOrDefault(eviction.userId(), List.of()).stream()
                .filter(seat -> seat.attemptId().equals(eviction.attemptId()))
                .findFirst()
                .map(seat -> seat.evict(eviction.dismissal().ending()).thenApply(left -> new Question.Reply(true)))
                .orElseGet(() -> CompletableFuture.completedFuture(new Question.Reply(false)));
    }

    private CompletableFuture<List<Place>> gather(PlacesQuestion question, Predicate<Seat> wanted, Duration patience) {
        return here(question, wanted)
                .thenCombine(
                        members.askAll(question, patience),
                        (own, answers) -> Stream.concat(
                                        own.stream(), answers.stream().flatMap(answer -> answer.places().stream()))
                                .sorted(Comparator.comparing(
                                        place -> place.call().started()))
                                .toList());
    }

    /** Of two seats that are being decided at once, the one with the lower ID waits for the other, so that one is kept. */
    private CompletableFuture<List<Place>> here(PlacesQuestion question, Predicate<Seat> wanted) {
        List<Seat> own = question.userIds().stream()
                .flatMap(userId -> seats.getOrDefault(userId, List.of()).stream())
                .filter(wanted)
                .toList();
        return CompletableFuture.allOf(own.stream()
                        .filter(seat ->
                                !question.rival().isEmpty() && seat.attemptId().compareTo(question.rival()) > 0)
                        .map(Seat::confirmed)
                        .toArray(CompletableFuture<?>[]::new))
                .thenApply(decided -> own.stream()
                        .filter(seat -> seat.confirmed().getNow(true))
                        .map(Seat::place)
                        .toList());
    }

    void free(Seat seat) {
        seats.computeIfPresent(seat.binding().userId(), (id, taken) -> {
            List<Seat> left =
                    taken.stream().filter(other -> !other.equals(seat)).toList();
            return left.isEmpty() ? null : left;
        });
    }
}
