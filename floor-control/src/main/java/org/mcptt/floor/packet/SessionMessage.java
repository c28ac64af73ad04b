package org.mcptt.floor.packet;

import org.jspecify.annotations.Nullable;

/** A pre-established session call control message (TS 24.380 8.3). A null component means that the field is absent. */
public sealed interface SessionMessage {
    String displayName();

    /** The MCPTT Session Identity field. */
    record SessionIdentity(int sessionType, String uri) {
        public static final int PRIVATE = 1;
    }

    /** The numbers of the SDP m-lines that the call uses. A {@code control} of 0 means no floor control. */
    record MediaStreams(int audio, int control) {}

    /** Tells the client that a call has started on its pre-established session. */
    record Connect(
            SessionIdentity session,
            @Nullable MediaStreams streams,
            @Nullable String warningText,
            @Nullable String groupIdentity,
            @Nullable Boolean confirmed,
            @Nullable String invitingUser,
            @Nullable String invitedUser,
            @Nullable Octets keyMessage)
            implements SessionMessage {
        @Override
        public String displayName() {
            return "Connect";
        }
    }

    /** Tells the client that the call on its pre-established session has ended. */
    record Disconnect(SessionIdentity session, @Nullable Integer reasonCause) implements SessionMessage {
        @Override
        public String displayName() {
            return "Disconnect";
        }
    }

    /** The client's answer to a Connect or a Disconnect. */
    record Acknowledgement(int reasonCode) implements SessionMessage {
        public static final int ACCEPTED = 0;
        public static final int BUSY = 1;
        public static final int NOT_ACCEPTED = 2;

        @Override
        public String displayName() {
            return "Acknowledgement";
        }
    }
}
