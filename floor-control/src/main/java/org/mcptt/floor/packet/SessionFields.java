package org.mcptt.floor.packet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.mcptt.floor.packet.FieldReader.required;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.packet.SessionMessage.Acknowledgement;
import org.mcptt.floor.packet.SessionMessage.Connect;
import org.mcptt.floor.packet.SessionMessage.Disconnect;
import org.mcptt.floor.packet.SessionMessage.MediaStreams;
import org.mcptt.floor.packet.SessionMessage.SessionIdentity;

/** Maps each pre-established session call control message (MCPC) to and from its fields (TS 24.380 8.3.3). */
final class SessionFields {
    private static final int CONNECT = 0;
    private static final int DISCONNECT = 1;
    private static final int ACKNOWLEDGEMENT = 2;

    private static final int MEDIA_STREAMS = 0;
    private static final int SESSION_IDENTITY = 1;
    private static final int WARNING_TEXT = 2;
    private static final int GROUP_IDENTITY = 3;
    private static final int ANSWER_STATE = 4;
    private static final int INVITING_USER = 5;
    private static final int REASON_CODE = 6;
    private static final int REASON_CAUSE = 7;
    private static final int INVITED_USER = 8;
    private static final int PCK_MESSAGE = 192;

    private SessionFields() {}

    /** Returns null if the subtype is unknown. */
    static @Nullable SessionMessage read(int subtype, ByteBuffer body) throws BadPacketException {
        if (subtype > ACKNOWLEDGEMENT) {
            return null;
        }
        FieldReader in = new FieldReader(body, id -> id);
        return switch (subtype) {
            case CONNECT -> connect(in);
            case DISCONNECT -> new Disconnect(session(in, "Disconnect"), in.number(REASON_CAUSE));
            default -> new Acknowledgement(required(in.number(REASON_CODE), "Reason Code", "Acknowledgement"));
        };
    }

    private static Connect connect(FieldReader in) throws BadPacketException {
        Integer streams = in.number(MEDIA_STREAMS);
        byte[] key = in.bytes(PCK_MESSAGE);
        return new Connect(
                session(in, "Connect"),
                streams == null ? null : new MediaStreams(streams >> 8, streams & 0xff),
                in.text(WARNING_TEXT),
                in.text(GROUP_IDENTITY),
                in.flag(ANSWER_STATE),
                in.text(INVITING_USER),
                in.text(INVITED_USER),
                key == null ? null : Octets.of(key));
    }

    private static SessionIdentity session(FieldReader in, String message) throws BadPacketException {
        String uri = required(in.text(SESSION_IDENTITY, 1), "MCPTT Session Identity", message);
        return new SessionIdentity(Byte.toUnsignedInt(requireNonNull(in.bytes(SESSION_IDENTITY))[0]), uri);
    }

    static int subtype(SessionMessage message) {
        if (message instanceof Connect) {
            return CONNECT;
        }
        return message instanceof Disconnect ? DISCONNECT : ACKNOWLEDGEMENT;
    }

    static byte[] write(SessionMessage message) {
        FieldWriter out = new FieldWriter();
        if (message instanceof Connect connect) {
            write(connect.session(), out);
            MediaStreams streams = connect.streams();
            if (streams != null) {
                out.octets(MEDIA_STREAMS, streams.audio(), streams.control());
            }
            out.text(WARNING_TEXT, connect.warningText());
            out.text(GROUP_IDENTITY, connect.groupIdentity());
            out.flag(ANSWER_STATE, connect.confirmed());
            out.text(INVITING_USER, connect.invitingUser());
            out.text(INVITED_USER, connect.invitedUser());
            Octets key = connect.keyMessage();
            out.bytes(PCK_MESSAGE, key == null ? null : key.toArray());
        } else if (message instanceof Disconnect disconnect) {
            write(disconnect.session(), out);
            out.number(REASON_CAUSE, disconnect.reasonCause());
        } else if (message instanceof Acknowledgement acknowledgement) {
            out.number(REASON_CODE, acknowledgement.reasonCode());
        }
        return out.toArray();
    }

    private static void write(SessionIdentity session, FieldWriter out) {
        out.octetAndBytes(SESSION_IDENTITY, session.sessionType(), session.uri().getBytes(UTF_8));
    }
}
