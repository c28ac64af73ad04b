package org.mcptt.floor.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;
import org.mcptt.floor.packet.FloorMessage.FloorGranted;
import org.mcptt.floor.packet.FloorMessage.FloorIdle;
import org.mcptt.floor.packet.FloorMessage.FloorTaken;
import org.mcptt.floor.packet.UserLocation;

/** Words the messages that say who has the floor, and numbers them. */
final class Announcer {
    private static final int LONGEST_FIELD = 255;

    private final FloorPolicy policy;
    private int sequence;

    Announcer(FloorPolicy policy) {
        this.policy = policy;
    }

    FloorIdle idle() {
        return new FloorIdle(nextSequence());
    }

    FloorGranted granted(Claim claim, FloorMember talker, long remainingNs) {
        // Rounded up: a duration of 0 would tell the client to stop at once.
        int seconds = (int) Math.max(1, (remainingNs + 999_999_999) / 1_000_000_000);
        return new FloorGranted(seconds, claim.priority(), talker.audioSsrc());
    }

    FloorTaken taken(Claim claim, FloorMember talker, boolean mayRequest) {
        boolean details = policy.talkerDetails() && !talker.mcpttId().isEmpty();
        return new FloorTaken(
                fitting(talker.mcpttId()),
                mayRequest,
                nextSequence(),
                talker.audioSsrc(),
                details ? fitting(talker.functionalAlias()) : null,
                details ? requireNonNullElse(claim.location(), UserLocation.NOT_PROVIDED) : null);
    }

    private int nextSequence() {
        sequence = (sequence + 1) & 0xffff;
        return sequence;
    }

    private static @Nullable String fitting(@Nullable String uri) {
        return uri == null || uri.isEmpty() || uri.getBytes(UTF_8).length > LONGEST_FIELD ? null : uri;
    }
}
