package org.mcptt.server.call;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.mcptt.server.refusal.McpttWarning;
import org.mcptt.server.refusal.Refusal;
import org.mcptt.server.registry.Device;
import org.mcptt.sip.time.Scheduler;

/** Who is in which calls, for all threads. */
public final class Occupancy {
    private final Map<String, List<Seat>> seats = new ConcurrentHashMap<>();
    private final int maxPerUser;

    public Occupancy(int maxPerUser) {
        this.maxPerUser = maxPerUser;
    }

    public static Refusal callerIsBusy() {
        return McpttWarning.TOO_MANY_CALLS.because("the caller is in as many calls as calls.max-per-user allows");
    }

    public static Refusal calleeIsBusy() {
        return Refusal.bare(486, "the callee is in another call");
    }

    /** Empty if the device's user is busy, unless the call is exempt. */
    public Optional<Seat> take(Device device, Attempt attempt, Scheduler owner, boolean exempt) {
        Seat seat = new Seat(this, device, attempt, owner);
        List<Seat> taken = seats.merge(
                device.binding().userId(),
                List.of(seat),
                (old, one) -> !exempt && old.size() >= maxPerUser
                        ? old
                        : Stream.concat(old.stream(), one.stream()).toList());
        return taken.contains(seat) ? Optional.of(seat) : Optional.empty();
    }

    /** From the oldest to the newest. */
    public List<Seat> seatsOf(String userId) {
        return seats.getOrDefault(userId, List.of());
    }

    /** The user's seat in an established call with that peer. */
    public Optional<Seat> talking(String userId, String peerId) {
        return seatsOf(userId).stream()
                .filter(seat -> seat.peerId().equals(peerId))
                .findFirst();
    }

    /** How many more calls the user may have; below zero if exempt calls have gone past the limit. */
    public int room(String userId) {
        return maxPerUser - seatsOf(userId).size();
    }

    public int busyUsers() {
        return seats.size();
    }

    void free(Seat seat) {
        seats.computeIfPresent(seat.device().binding().userId(), (id, taken) -> {
            List<Seat> left =
                    taken.stream().filter(other -> !other.equals(seat)).toList();
            return left.isEmpty() ? null : left;
        });
    }
}
