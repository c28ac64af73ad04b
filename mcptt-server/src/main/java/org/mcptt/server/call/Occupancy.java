package org.mcptt.server.call;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Who is in how many calls, for all threads. */
public final class Occupancy {
    private final Map<String, List<Seat>> seats = new ConcurrentHashMap<>();

    /** A busy mark. */
    public final class Seat {
        private final String userId;

        private Seat(String userId) {
            this.userId = userId;
        }

        /** May be called more than once. */
        public void leave() {
            seats.computeIfPresent(userId, (id, taken) -> {
                List<Seat> left =
                        taken.stream().filter(seat -> !seat.equals(this)).toList();
                return left.isEmpty() ? null : left;
            });
        }
    }

    /** Empty if the user is in {@code limit} calls already. */
    public Optional<Seat> take(String userId, int limit) {
        Seat seat = new Seat(userId);
        List<Seat> taken = seats.merge(
                userId,
                List.of(seat),
                (old, one) -> old.size() >= limit
                        ? old
                        : Stream.concat(old.stream(), one.stream()).toList());
        return taken.contains(seat) ? Optional.of(seat) : Optional.empty();
    }

    public int busyUsers() {
        return seats.size();
    }
}
