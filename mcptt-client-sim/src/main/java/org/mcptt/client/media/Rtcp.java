package org.mcptt.client.media;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/** Encodes and parses minimal compound RTCP packets (RFC 3550 6.1), which have a report with no blocks and a CNAME. */
final class Rtcp {
    /** The seconds from the NTP epoch (1900) to the Unix epoch (1970). */
    private static final long NTP_OFFSET_SECONDS = 2_208_988_800L;

    private static final int SENDER_REPORT_LENGTH = 28;

    /** Maps a source's RTP timestamps to its wall clock. */
    record SenderReport(int ssrc, long ntp, int timestamp) {
        /**
         * Returns how long ago the sample with this timestamp was captured, assuming that the two wall clocks agree.
         */
        Duration ageOf(int sample, int rate, Instant now) {
            double seconds = (ntpOf(now) - ntp) / 0x1p32 - (double) (sample - timestamp) / rate;
            return Duration.ofNanos(Math.round(seconds * 1e9));
        }
    }

    private Rtcp() {}

    static byte[] receiverReport(int ssrc, String cname) {
        return compound(ByteBuffer.allocate(8).putInt(0x80C9_0001).putInt(ssrc), ssrc, cname);
    }

    static byte[] senderReport(SenderReport clock, int packets, int octets, String cname) {
        ByteBuffer report = ByteBuffer.allocate(SENDER_REPORT_LENGTH)
                .putInt(0x80C8_0006)
                .putInt(clock.ssrc())
                .putLong(clock.ntp())
                .putInt(clock.timestamp())
                .putInt(packets)
                .putInt(octets);
        return compound(report, clock.ssrc(), cname);
    }

    /** Parses the sender report at the start of a compound packet, if there is one. */
    static Optional<SenderReport> senderReportIn(byte[] octets) {
        ByteBuffer in = ByteBuffer.wrap(octets);
        return octets.length >= SENDER_REPORT_LENGTH && (in.getShort(0) & 0xC0FF) == 0x80C8
                ? Optional.of(new SenderReport(in.getInt(4), in.getLong(8), in.getInt(16)))
                : Optional.empty();
    }

    static long ntpOf(Instant time) {
        return (time.getEpochSecond() + NTP_OFFSET_SECONDS) << 32 | ((long) time.getNano() << 32) / 1_000_000_000;
    }

    private static byte[] compound(ByteBuffer report, int ssrc, String cname) {
        int words = 2 + (2 + cname.length()) / 4 + 1;
        return ByteBuffer.allocate(report.capacity() + 4 * words)
                .put(report.flip())
                .putInt(0x81CA_0000 | (words - 1))
                .putInt(ssrc)
                .put((byte) 1)
                .put((byte) cname.length())
                .put(cname.getBytes(US_ASCII))
                .array();
    }
}
