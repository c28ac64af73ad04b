package org.mcptt.client.offnetwork.monp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;

/**
 * Reads and writes information elements of the formats V and LV-E (TS 24.379 annex I).
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class Elements {
    private Elements() {}

    /** Builds one message. */
    public static final class Writer {
        private final ByteArrayOutputStream out = new ByteArrayOutputStream();

        public Writer number(int value, int octets) {
            for (int i = octets - 1; i >= 0; i--) {
                out.write(value >> (8 * i));
            }
            return this;
        }

        public Writer text(String value) {
            byte[] octets = value.getBytes(UTF_8);
            if (octets.length > 0xFFFF) {
                throw new IllegalArgumentException("a text of " + octets.length + " octets does not fit in a message");
            }
            number(octets.length, 2);
            out.writeBytes(octets);
            return this;
        }

        public byte[] octets() {
            return out.toByteArray();
        }
    }

    /** Reads one message. Every method throws {@link IllegalArgumentException} if the input is malformed. */
    public static final class Reader {
        private final ByteBuffer in;

        public Reader(byte[] octets) {
            in = ByteBuffer.wrap(octets);
        }

        public int number(int octets) {
            int value = 0;
            for (ByteBuffer field = take(octets); field.hasRemaining(); ) {
                value = value << 8 | Byte.toUnsignedInt(field.get());
            }
            return value;
        }

        /** Reads a one-octet code and returns its choice. {@code first} is the code of the first choice. */
        public <T> T choice(T[] choices, int first) {
            int code = number(1);
            if (code < first || code >= first + choices.length) {
                throw new IllegalArgumentException("the value " + code + " is reserved, or not for private calls");
            }
            return choices[code - first];
        }

        /** Reads a length-prefixed UTF-8 text, which must not be empty. */
        public String text() {
            int length = number(2);
            if (length == 0) {
                throw new IllegalArgumentException("an element is empty");
            }
            try {
                return UTF_8.newDecoder().decode(take(length)).toString();
            } catch (CharacterCodingException e) {
                throw new IllegalArgumentException("an element is not UTF-8", e);
            }
        }

        private ByteBuffer take(int length) {
            if (in.remaining() < length) {
                throw new IllegalArgumentException("the message is cut short");
            }
            ByteBuffer field = in.slice(in.position(), length);
            in.position(in.position() + length);
            return field;
        }
    }
}
