package org.mcptt.floor.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;
import org.mcptt.floor.packet.FloorMessage.FloorGranted;
import org.mcptt.floor.packet.FloorMessage.FloorIdle;
import org.mcptt.floor.packet.FloorMessage.FloorTaken;
import org.mcptt.floor.packet.UserLocation;

/** Builds Floor Idle, Floor Granted and Floor Taken, and keeps the message sequence number. */
final class FloorMessageFactory {
    private static final int MAX_FIELD_OCTETS = 255;

    private final FloorPolicy policy;
    private int sequence;

    FloorMessageFactory(FloorPolicy policy) {
        this.policy = policy;
    }

    FloorIdle idle() {
        return new FloorIdle(nextSequence());
    }

    FloorGranted granted(PendingRequest request, long audioSsrc, long remainingNs) {
        // Round up, because a duration of 0 would tell the client to stop at once.
        int seconds = (int) Math.max(1, (remainingNs + 999_999_999) / 1_000_000_000);
        return new FloorGranted(seconds, request.priority(), audioSsrc);
    }

    FloorTaken taken(PendingRequest request, FloorMember talker, long audioSsrc, boolean mayRequest) {
        boolean details = policy.talkerDetails() && !talker.mcpttId().isEmpty();
        return new FloorTaken(
                uriIfItFits(talker.mcpttId()),
                mayRequest,
                nextSequence(),
                audioSsrc,
                details ? uriIfItFits(talker.functionalAlias()) : null,
                details ? requireNonNullElse(request.location(), UserLocation.NOT_PROVIDED) : null);
    }

    private int nextSequence() {
        sequence = (sequence + 1) & 0xffff;
        return sequence;
    }

    private static @Nullable String uriIfItFits(@Nullable String uri) {
        return uri == null || uri.isEmpty() || uri.getBytes(UTF_8).length > MAX_FIELD_OCTETS ? null : uri;
    }
}
