package org.mcptt.floor.packet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.mcptt.floor.packet.FieldReader.required;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.packet.FloorMessage.FloorAck;
import org.mcptt.floor.packet.FloorMessage.FloorDeny;
import org.mcptt.floor.packet.FloorMessage.FloorGranted;
import org.mcptt.floor.packet.FloorMessage.FloorIdle;
import org.mcptt.floor.packet.FloorMessage.FloorQueuePositionInfo;
import org.mcptt.floor.packet.FloorMessage.FloorQueuePositionRequest;
import org.mcptt.floor.packet.FloorMessage.FloorRelease;
import org.mcptt.floor.packet.FloorMessage.FloorRequest;
import org.mcptt.floor.packet.FloorMessage.FloorRevoke;
import org.mcptt.floor.packet.FloorMessage.FloorTaken;

/** Maps each floor control message (MCPT) to and from its fields (TS 24.380 8.2.3). */
final class FloorFields {
    private static final int PRIORITY = 0;
    private static final int DURATION = 1;
    private static final int REJECT_CAUSE = 2;
    private static final int QUEUE_INFO = 3;
    private static final int GRANTED_PARTY = 4;
    private static final int PERMISSION_TO_REQUEST = 5;
    private static final int USER_ID = 6;
    private static final int SEQUENCE = 8;
    private static final int SOURCE = 10;
    private static final int TRACK_INFO = 11;
    private static final int MESSAGE_TYPE = 12;
    private static final int INDICATOR = 13;
    private static final int AUDIO_SSRC = 14;
    private static final int FUNCTIONAL_ALIAS = 17;
    private static final int LOCATION = 19;

    private FloorFields() {}

    static FloorPacket read(FloorMessageType type, long ssrc, boolean ackBit, ByteBuffer body)
            throws BadPacketException {
        FieldReader in = new FieldReader(body, FloorFields::currentId);
        return new FloorPacket(
                ssrc,
                ackBit,
                message(type, in),
                requireNonNullElse(in.number(INDICATOR), 0),
                trackInfo(in.bytes(TRACK_INFO)),
                in.text(USER_ID));
    }

    /** Translates the field IDs of TS 24.380 version 13.0, which started at 102 and skipped 107. */
    private static int currentId(int id) {
        if (id >= 102 && id <= 106) {
            return id - 102;
        }
        return id >= 108 && id <= 116 ? id - 103 : id;
    }

    private static FloorMessage message(FloorMessageType type, FieldReader in) throws BadPacketException {
        return switch (type) {
            case REQUEST -> new FloorRequest(in.octet(PRIORITY), in.text(FUNCTIONAL_ALIAS), location(in));
            case GRANTED -> new FloorGranted(in.number(DURATION), in.octet(PRIORITY), in.ssrc(AUDIO_SSRC));
            case TAKEN ->
                new FloorTaken(
                        in.text(GRANTED_PARTY),
                        in.flag(PERMISSION_TO_REQUEST),
                        in.number(SEQUENCE),
                        in.ssrc(AUDIO_SSRC),
                        in.text(FUNCTIONAL_ALIAS),
                        location(in));
            // A Floor Deny or Floor Revoke applies even if its cause cannot be read.
            case DENY ->
                new FloorDeny(
                        requireNonNullElse(in.leadingNumber(REJECT_CAUSE), FloorDeny.OTHER), in.text(REJECT_CAUSE, 2));
            case REVOKE ->
                new FloorRevoke(
                        requireNonNullElse(in.leadingNumber(REJECT_CAUSE), FloorRevoke.OTHER),
                        in.text(REJECT_CAUSE, 2));
            case RELEASE -> new FloorRelease();
            case IDLE -> new FloorIdle(in.number(SEQUENCE));
            case QUEUE_POSITION_REQUEST -> new FloorQueuePositionRequest();
            case QUEUE_POSITION_INFO -> {
                int info = required(in.number(QUEUE_INFO), "Queue Info", type.displayName());
                yield new FloorQueuePositionInfo(info >> 8, info & 0xff);
            }
            // The MCOP client leaves the acknowledgement bit in Message Type.
            case ACK ->
                new FloorAck(
                        requireNonNullElse(in.number(SOURCE), FloorAck.FROM_PARTICIPANT),
                        required(in.octet(MESSAGE_TYPE), "Message Type", type.displayName()) & 0x0f);
        };
    }

    private static @Nullable UserLocation location(FieldReader in) {
        byte[] value = in.bytes(LOCATION);
        return value == null
                ? null
                : new UserLocation(Byte.toUnsignedInt(value[0]), Octets.of(Arrays.copyOfRange(value, 1, value.length)));
    }

    private static @Nullable TrackInfo trackInfo(byte @Nullable [] value) {
        if (value == null || value.length % 4 != 2) {
            return null;
        }
        int typeLength = Byte.toUnsignedInt(value[1]);
        int firstReference = 2 + padded(typeLength);
        String type = firstReference > value.length ? null : FieldReader.utf8(value, 2, typeLength);
        if (type == null) {
            return null;
        }
        List<Long> references = new ArrayList<>();
        for (int at = firstReference; at < value.length; at += 4) {
            references.add(Integer.toUnsignedLong(ByteBuffer.wrap(value).getInt(at)));
        }
        return new TrackInfo(value[0] != 0, type, references);
    }

    static byte[] write(FloorPacket packet) {
        FieldWriter out = new FieldWriter();
        FloorMessage message = packet.message();
        writeOwnFields(message, out);
        out.text(USER_ID, packet.userId());
        write(packet.trackInfo(), out);
        out.number(INDICATOR, packet.indicator() == 0 ? null : packet.indicator());
        // Fields that later releases added go last.
        if (message instanceof FloorRequest request) {
            write(request.functionalAlias(), request.location(), out);
        } else if (message instanceof FloorTaken taken) {
            out.ssrc(AUDIO_SSRC, taken.audioSsrc());
            write(taken.functionalAlias(), taken.location(), out);
        }
        return out.toArray();
    }

    private static void writeOwnFields(FloorMessage message, FieldWriter out) {
        if (message instanceof FloorRequest request) {
            out.octet(PRIORITY, request.priority());
        } else if (message instanceof FloorGranted granted) {
            out.number(DURATION, granted.durationSeconds());
            out.ssrc(AUDIO_SSRC, granted.audioSsrc());
            out.octet(PRIORITY, granted.priority());
        } else if (message instanceof FloorTaken taken) {
            out.text(GRANTED_PARTY, taken.grantedParty());
            out.flag(PERMISSION_TO_REQUEST, taken.mayRequest());
            out.number(SEQUENCE, taken.sequence());
        } else if (message instanceof FloorDeny deny) {
            out.numberAndText(REJECT_CAUSE, deny.cause(), deny.phrase());
        } else if (message instanceof FloorRevoke revoke) {
            out.numberAndText(REJECT_CAUSE, revoke.cause(), revoke.phrase());
        } else if (message instanceof FloorIdle idle) {
            out.number(SEQUENCE, idle.sequence());
        } else if (message instanceof FloorQueuePositionInfo info) {
            out.octets(QUEUE_INFO, info.position(), info.priority());
        } else if (message instanceof FloorAck ack) {
            out.number(SOURCE, ack.source());
            out.octet(MESSAGE_TYPE, ack.subtype());
        }
    }

    private static void write(@Nullable String functionalAlias, @Nullable UserLocation location, FieldWriter out) {
        out.text(FUNCTIONAL_ALIAS, functionalAlias);
        if (location != null) {
            out.octetAndBytes(LOCATION, location.type(), location.value().toArray());
        }
    }

    private static void write(@Nullable TrackInfo track, FieldWriter out) {
        if (track == null) {
            return;
        }
        byte[] type = track.participantType().getBytes(UTF_8);
        ByteBuffer value = ByteBuffer.allocate(
                2 + padded(type.length) + 4 * track.references().size());
        value.put((byte) (track.queueing() ? 1 : 0))
                .put((byte) type.length)
                .put(Arrays.copyOf(type, padded(type.length)));
        track.references().forEach(reference -> value.putInt(reference.intValue()));
        out.bytes(TRACK_INFO, value.array());
    }

    private static int padded(int length) {
        return (length + 3) & ~3;
    }
}
