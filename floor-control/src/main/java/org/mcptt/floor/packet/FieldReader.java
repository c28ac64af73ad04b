package org.mcptt.floor.packet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Reads the fields of one packet (TS 24.380 8.1.3). A malformed field is treated as absent (8.1.4). */
final class FieldReader {
    static final int FIRST_LONG_FIELD = 192;

    private final Map<Integer, byte[]> values = new HashMap<>();

    /** Parses {@code body}, which is a whole number of 32-bit words, and translates each field ID with {@code ids}. */
    FieldReader(ByteBuffer body, IntUnaryOperator ids) throws BadPacketException {
        while (body.hasRemaining()) {
            int id = Byte.toUnsignedInt(body.get());
            int length = id >= FIRST_LONG_FIELD ? Short.toUnsignedInt(body.getShort()) : Byte.toUnsignedInt(body.get());
            if (length > body.remaining()) {
                throw new BadPacketException(
                        "field " + id + " claims " + length + " octets, but " + body.remaining() + " remain");
            }
            byte[] value = new byte[length];
            body.get(value);
            body.position(body.position() + body.remaining() % 4);
            if (length > 0) {
                values.putIfAbsent(ids.applyAsInt(id), value);
            }
        }
    }

    byte @Nullable [] bytes(int id) {
        return values.get(id);
    }

    /** Reads a field of exactly two octets as a number. */
    @Nullable
    Integer number(int id) {
        byte[] value = values.get(id);
        return value != null && value.length == 2 ? leadingNumber(id) : null;
    }

    /** Reads the first two octets of a field as a number. */
    @Nullable
    Integer leadingNumber(int id) {
        byte[] value = values.get(id);
        return value == null || value.length < 2
                ? null
                : Short.toUnsignedInt(ByteBuffer.wrap(value).getShort());
    }

    /** Reads a field that holds one octet followed by a spare one. */
    @Nullable
    Integer octet(int id) {
        Integer number = number(id);
        return number == null ? null : number >> 8;
    }

    @Nullable
    Boolean flag(int id) {
        Integer number = number(id);
        return number == null ? null : number != 0;
    }

    @Nullable
    Long ssrc(int id) {
        byte[] value = values.get(id);
        return value == null || value.length < 4
                ? null
                : Integer.toUnsignedLong(ByteBuffer.wrap(value).getInt());
    }

    @Nullable
    String text(int id) {
        return text(id, 0);
    }

    /** Reads the text that follows the first {@code skip} octets of a field. */
    @Nullable
    String text(int id, int skip) {
        byte[] value = values.get(id);
        return value == null || value.length <= skip ? null : utf8(value, skip, value.length - skip);
    }

    static @Nullable String utf8(byte[] value, int offset, int length) {
        try {
            return UTF_8.newDecoder()
                    .decode(ByteBuffer.wrap(value, offset, length))
                    .toString();
        } catch (CharacterCodingException notText) {
            return null;
        }
    }

    static <T> T required(@Nullable T value, String field, String message) throws BadPacketException {
        if (value == null) {
            throw new BadPacketException(message + " has no valid " + field + " field");
        }
        return value;
    }
}
