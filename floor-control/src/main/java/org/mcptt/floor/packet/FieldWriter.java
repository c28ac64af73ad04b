package org.mcptt.floor.packet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Writes the fields of one packet (TS 24.380 8.1.3). A null value writes no field. */
final class FieldWriter {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream(64);

    void bytes(int id, byte @Nullable [] value) {
        if (value == null) {
            return;
        }
        boolean longField = id >= FieldReader.FIRST_LONG_FIELD;
        checkRange(value.length, longField ? 0xffff : 0xff, "the length of field " + id);
        out.write(id);
        if (longField) {
            out.write(value.length >> 8);
        }
        out.write(value.length);
        out.writeBytes(value);
        while (out.size() % 4 != 0) {
            out.write(0);
        }
    }

    void number(int id, @Nullable Integer value) {
        if (value != null) {
            numberAndText(id, value, null);
        }
    }

    void numberAndText(int id, int number, @Nullable String text) {
        checkRange(number, 0xffff, "field " + id);
        byte[] tail = requireNonNullElse(text, "").getBytes(UTF_8);
        bytes(
                id,
                ByteBuffer.allocate(2 + tail.length)
                        .putShort((short) number)
                        .put(tail)
                        .array());
    }

    /** Writes one octet followed by a spare one. */
    void octet(int id, @Nullable Integer value) {
        if (value != null) {
            octets(id, value, 0);
        }
    }

    void octets(int id, int first, int second) {
        checkRange(second, 0xff, "field " + id);
        octetAndBytes(id, first, new byte[] {(byte) second});
    }

    void octetAndBytes(int id, int first, byte[] rest) {
        checkRange(first, 0xff, "field " + id);
        bytes(
                id,
                ByteBuffer.allocate(1 + rest.length).put((byte) first).put(rest).array());
    }

    void flag(int id, @Nullable Boolean value) {
        if (value != null) {
            number(id, value ? 1 : 0);
        }
    }

    void ssrc(int id, @Nullable Long value) {
        if (value != null) {
            bytes(id, ByteBuffer.allocate(6).putInt(value.intValue()).array());
        }
    }

    void text(int id, @Nullable String value) {
        if (value != null) {
            bytes(id, value.getBytes(UTF_8));
        }
    }

    byte[] toArray() {
        return out.toByteArray();
    }

    private static void checkRange(int value, int max, String what) {
        if (value < 0 || value > max) {
            throw new IllegalArgumentException(what + " must be 0 to " + max + ", not " + value);
        }
    }
}
