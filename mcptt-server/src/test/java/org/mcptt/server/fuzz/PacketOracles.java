package org.mcptt.server.fuzz;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.List;
import java.util.function.Function;
import org.mcptt.client.offnetwork.discovery.DiscoveryMessage;
import org.mcptt.client.offnetwork.monp.MonpMessage;
import org.mcptt.floor.packet.BadPacketException;
import org.mcptt.floor.packet.ControlPacket;
import org.mcptt.floor.packet.FloorCodec;

/** A datagram is refused with its codec's own exception, or is written and read again as the same value. */
final class PacketOracles {
    private static final long OTHER_SSRC = 0xfedc_ba98L;

    private PacketOracles() {}

    static boolean floor(byte[] datagram) {
        List<ControlPacket> packets;
        try {
            packets = FloorCodec.decode(datagram);
        } catch (BadPacketException refused) {
            return false;
        }
        assertFalse(packets.isEmpty());
        // The relay changes the SSRC of a datagram that it forwards, and must change nothing else.
        List<ControlPacket> forwarded = sound(FloorCodec.withSsrc(datagram, OTHER_SSRC));
        assertEquals(packets.size(), forwarded.size());
        for (int i = 0; i < packets.size(); i++) {
            ControlPacket packet = packets.get(i);
            assertEquals(List.of(packet), sound(FloorCodec.encode(packet)));
            assertEquals(OTHER_SSRC, forwarded.get(i).ssrc());
            assertEquals(
                    List.of(packet), sound(FloorCodec.withSsrc(FloorCodec.encode(forwarded.get(i)), packet.ssrc())));
        }
        return true;
    }

    static boolean monp(byte[] datagram) {
        return survivesWriting(datagram, MonpMessage::decode, MonpMessage::encode, MonpMessage::label);
    }

    static boolean discovery(byte[] datagram) {
        return survivesWriting(datagram, DiscoveryMessage::decode, DiscoveryMessage::encode, DiscoveryMessage::label);
    }

    private static List<ControlPacket> sound(byte[] datagram) {
        try {
            return FloorCodec.decode(datagram);
        } catch (BadPacketException e) {
            throw new AssertionError("what we wrote is refused", e);
        }
    }

    private static <T> boolean survivesWriting(
            byte[] datagram, Function<byte[], T> decode, Function<T, byte[]> encode, Function<T, String> label) {
        T message;
        try {
            message = decode.apply(datagram);
        } catch (IllegalArgumentException refused) {
            return false;
        }
        assertEquals(message, decode.apply(encode.apply(message)));
        assertFalse(label.apply(message).isEmpty());
        return true;
    }
}
