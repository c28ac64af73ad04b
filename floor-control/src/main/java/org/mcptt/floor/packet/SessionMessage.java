package org.mcptt.floor.packet;

import org.jspecify.annotations.Nullable;

/** What a pre-established session call control packet says (8.3). A null component is a field that is absent. */
public sealed interface SessionMessage {
    String displayName();

    /** The MCPTT Session Identity field. */
    record SessionIdentity(int sessionType, String uri) {
        public static final int PRIVATE = 1;
    }

    /** The numbers of the m-lines that the call uses; a control channel of 0 means no floor control. */
    record MediaStreams(int audio, int control) {}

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

    record Disconnect(SessionIdentity session, @Nullable Integer reasonCause) implements SessionMessage {
        @Override
        public String displayName() {
            return "Disconnect";
        }
    }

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
