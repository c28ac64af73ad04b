package org.mcptt.floor.relay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.zip.CRC32;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Builds and reads STUN messages (RFC 8489) without ice4j, as an independent check of it. */
final class Stun {
    static final String CONTROLLING = "802a0008 0102030405060708";
    static final String CONTROLLED = "80290008 0102030405060708";
    static final String USE_CANDIDATE = "00250000";

    private Stun() {}

    /** Builds a Binding request. {@code attributes} holds further attributes in hex. */
    static byte[] request(String username, String password, int priority, String attributes)
            throws GeneralSecurityException {
        ByteBuffer out =
                ByteBuffer.allocate(512).putInt(0x00010000).putInt(0x2112a442).put("transaction!".getBytes(UTF_8));
        out.putShort((short) 6)
                .putShort((short) username.length())
                .put(Arrays.copyOf(username.getBytes(UTF_8), (username.length() + 3) & ~3));
        out.putInt(0x00240004).putInt(priority).put(RelayFixture.hex(attributes));
        return signed(Arrays.copyOf(out.array(), out.position()), password);
    }

    /** Appends MESSAGE-INTEGRITY and FINGERPRINT. */
    static byte[] signed(byte[] message, String password) throws GeneralSecurityException {
        ByteBuffer out =
                ByteBuffer.allocate(message.length + 32).put(message).putShort(2, (short) (message.length + 4));
        Mac mac = Mac.getInstance("HmacSHA1");
        mac.init(new SecretKeySpec(password.getBytes(UTF_8), "HmacSHA1"));
        mac.update(out.array(), 0, out.position());
        out.putInt(0x00080014).put(mac.doFinal()).putShort(2, (short) (message.length + 12));
        CRC32 crc = new CRC32();
        crc.update(out.array(), 0, out.position());
        return out.putInt(0x80280004).putInt((int) crc.getValue() ^ 0x5354554e).array();
    }

    static byte[] attribute(byte[] message, int type) {
        ByteBuffer in = ByteBuffer.wrap(message);
        for (int at = 20; at < message.length; at += 4 + ((in.getShort(at + 2) + 3) & ~3)) {
            if (Short.toUnsignedInt(in.getShort(at)) == type) {
                return Arrays.copyOfRange(message, at + 4, at + 4 + in.getShort(at + 2));
            }
        }
        throw new AssertionError("no attribute " + type);
    }

    static int expectErrorCode(byte[] response) {
        assertThat(response).startsWith(0x01, 0x11);
        byte[] value = attribute(response, 9);
        return value[2] * 100 + value[3];
    }
}
