package org.mcptt.server.simulation;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.util.List;
import org.mcptt.floor.packet.BadPacketException;
import org.mcptt.floor.packet.FloorCodec;
import org.mcptt.floor.packet.SessionMessage;
import org.mcptt.floor.packet.SessionPacket;

/**
 * Builds and reads the simulation's media packets. The payload of a speech packet holds the speaker, its format, its source port, the time at which it was sent, and the step at which the server received it.
 */
final class Packets {
    static final int GRANTED = 1;
    static final int TAKEN = 2;
    static final int DENY = 3;
    static final int IDLE = 5;
    static final int REVOKE = 6;

    private static final List<String> FLOOR_MESSAGES =
            List.of("Request", "Granted", "Taken", "Deny", "Release", "Idle", "Revoke");
    private static final int SPEAKER = 12;
    private static final int FORMAT = 16;
    private static final int SOURCE_PORT = 20;
    private static final int SENT_AT = 24;
    private static final int STEP = 32;

    private Packets() {}

    static byte[] speech(String speaker, int payloadType, SpeechFormat format, int sourcePort, long now) {
        return ByteBuffer.allocate(STEP + 4)
                .putShort((short) (0x8000 | payloadType))
                .putInt(FORMAT, List.of(SpeechFormat.values()).indexOf(format))
                .putInt(SOURCE_PORT, sourcePort)
                .putLong(SENT_AT, now)
                .putInt(SPEAKER, UserProfile.NAMES.indexOf(speaker))
                .array();
    }

    static byte[] floorRequest(int priority) {
        return control(0, "MCPT", 4)
                .put((byte) 0)
                .put((byte) 2)
                .put((byte) priority)
                .array();
    }

    static byte[] floorRelease() {
        return control(4, "MCPT", 0).array();
    }

    static byte[] acknowledgement(int reasonCode) {
        return control(2, "MCPC", 4)
                .put((byte) 6)
                .put((byte) 2)
                .putShort((short) reasonCode)
                .array();
    }

    private static ByteBuffer control(int subtype, String name, int fields) {
        return ByteBuffer.allocate(12 + fields)
                .put((byte) (0x80 | subtype))
                .put((byte) 204)
                .putShort((short) (2 + fields / 4))
                .putInt(1)
                .put(name.getBytes(US_ASCII));
    }

    static boolean isSpeech(byte[] packet) {
        // RTCP packet types have the highest bit set, and our speech never has the marker bit.
        return packet[1] >= 0;
    }

    static boolean isSessionControl(byte[] packet) {
        return !isSpeech(packet) && packet[11] == 'C';
    }

    static int subtype(byte[] packet) {
        return packet[0] & 0x0f;
    }

    static String speaker(byte[] speech) {
        return UserProfile.NAMES.get(ByteBuffer.wrap(speech).getInt(SPEAKER));
    }

    static int payloadType(byte[] speech) {
        return speech[1];
    }

    static SpeechFormat format(byte[] speech) {
        return List.of(SpeechFormat.values()).get(ByteBuffer.wrap(speech).getInt(FORMAT));
    }

    static int sourcePort(byte[] speech) {
        return ByteBuffer.wrap(speech).getInt(SOURCE_PORT);
    }

    static long sentAt(byte[] speech) {
        return ByteBuffer.wrap(speech).getLong(SENT_AT);
    }

    static int step(byte[] speech) {
        return ByteBuffer.wrap(speech).getInt(STEP);
    }

    static byte[] stamped(byte[] speech, int step) {
        return ByteBuffer.allocate(speech.length).put(speech).putInt(STEP, step).array();
    }

    static SessionMessage sessionControl(byte[] packet) {
        try {
            return ((SessionPacket) FloorCodec.decode(packet).get(0)).message();
        } catch (BadPacketException e) {
            throw new IllegalArgumentException(e);
        }
    }

    /** Describes a packet for the printed call flow. */
    static String describe(byte[] packet) {
        if (isSpeech(packet)) {
            return "speech of " + speaker(packet) + " in " + payloadType(packet) + "=" + format(packet);
        }
        if (isSessionControl(packet)) {
            return sessionControl(packet).toString();
        }
        return "Floor "
                + (subtype(packet) < FLOOR_MESSAGES.size()
                        ? FLOOR_MESSAGES.get(subtype(packet))
                        : "Queue Position Info");
    }
}
