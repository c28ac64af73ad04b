package org.mcptt.floor.packet;

import org.jspecify.annotations.Nullable;

/** A floor control message (TS 24.380 8.2.4 to 8.2.13). A null component means that the field is absent. */
public sealed interface FloorMessage {
    FloorMessageType type();

    /** Asks for permission to talk. */
    record FloorRequest(
            @Nullable Integer priority,
            @Nullable String functionalAlias,
            @Nullable UserLocation location) implements FloorMessage {
        public FloorRequest(@Nullable Integer priority) {
            this(priority, null, null);
        }

        @Override
        public FloorMessageType type() {
            return FloorMessageType.REQUEST;
        }
    }

    /** Gives the recipient permission to talk. {@code audioSsrc} (field 14) is the SSRC that it must use for RTP. */
    record FloorGranted(
            @Nullable Integer durationSeconds,
            @Nullable Integer priority,
            @Nullable Long audioSsrc) implements FloorMessage {
        @Override
        public FloorMessageType type() {
            return FloorMessageType.GRANTED;
        }
    }

    /** Says that another party has the floor. {@code grantedParty} is absent if the talker asked for privacy. */
    record FloorTaken(
            @Nullable String grantedParty,
            @Nullable Boolean mayRequest,
            @Nullable Integer sequence,
            @Nullable Long audioSsrc,
            @Nullable String functionalAlias,
            @Nullable UserLocation location)
            implements FloorMessage {
        public FloorTaken(
                @Nullable String grantedParty,
                @Nullable Boolean mayRequest,
                @Nullable Integer sequence,
                @Nullable Long audioSsrc) {
            this(grantedParty, mayRequest, sequence, audioSsrc, null, null);
        }

        @Override
        public FloorMessageType type() {
            return FloorMessageType.TAKEN;
        }
    }

    /** Rejects a floor request. */
    record FloorDeny(int cause, @Nullable String phrase) implements FloorMessage {
        public static final int ANOTHER_HAS_PERMISSION = 1;
        public static final int RECEIVE_ONLY = 5;
        public static final int OTHER = 255;

        public FloorDeny(int cause) {
            this(cause, null);
        }

        /** Returns the cause as text (8.2.6.2). */
        public String reason() {
            return switch (cause) {
                case ANOTHER_HAS_PERMISSION -> "another client has permission";
                case 2 -> "internal server error";
                case 3 -> "only one participant";
                case 4 -> "retry-after timer has not expired";
                case RECEIVE_ONLY -> "receive only";
                case 6 -> "no resources available";
                case 7 -> "queue full";
                default -> "other reason";
            };
        }

        @Override
        public FloorMessageType type() {
            return FloorMessageType.DENY;
        }
    }

    /** Gives up the floor, or withdraws a request for it. */
    record FloorRelease() implements FloorMessage {
        @Override
        public FloorMessageType type() {
            return FloorMessageType.RELEASE;
        }
    }

    /** Says that nobody has the floor. */
    record FloorIdle(@Nullable Integer sequence) implements FloorMessage {
        @Override
        public FloorMessageType type() {
            return FloorMessageType.IDLE;
        }
    }

    /** Tells the recipient to stop talking. */
    record FloorRevoke(int cause, @Nullable String phrase) implements FloorMessage {
        public static final int BURST_TOO_LONG = 2;
        public static final int NO_PERMISSION = 3;
        public static final int PREEMPTED = 4;
        public static final int OTHER = 255;

        public FloorRevoke(int cause) {
            this(cause, null);
        }

        /** Returns the cause as text (8.2.10.2). */
        public String reason() {
            return switch (cause) {
                case 1 -> "only one client";
                case BURST_TOO_LONG -> "media burst too long";
                case NO_PERMISSION -> "no permission to send";
                case PREEMPTED -> "pre-empted";
                case 6 -> "no resources available";
                case 7 -> "revoked by another client";
                default -> "other reason";
            };
        }

        @Override
        public FloorMessageType type() {
            return FloorMessageType.REVOKE;
        }
    }

    /** Asks for the position of the sender's queued request. */
    record FloorQueuePositionRequest() implements FloorMessage {
        @Override
        public FloorMessageType type() {
            return FloorMessageType.QUEUE_POSITION_REQUEST;
        }
    }

    /** Gives the position and priority of the recipient's queued request. */
    record FloorQueuePositionInfo(int position, int priority) implements FloorMessage {
        public static final int NOT_QUEUED = 254;

        @Override
        public FloorMessageType type() {
            return FloorMessageType.QUEUE_POSITION_INFO;
        }
    }

    /** Acknowledges a message. {@code subtype} is that message's subtype without the acknowledgement bit. */
    record FloorAck(int source, int subtype) implements FloorMessage {
        public static final int FROM_PARTICIPANT = 0;
        public static final int FROM_CONTROLLING_FUNCTION = 2;

        @Override
        public FloorMessageType type() {
            return FloorMessageType.ACK;
        }
    }
}
