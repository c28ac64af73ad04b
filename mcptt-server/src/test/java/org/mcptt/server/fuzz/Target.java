package org.mcptt.server.fuzz;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Locale;
import java.util.function.Predicate;
import org.mcptt.client.audio.AmrWbOracle;
import org.mcptt.server.config.UserFilesOracle;
import org.mcptt.sip.body.MultipartOracle;
import org.mcptt.sip.body.XmlOracle;
import org.mcptt.sip.netty.StreamOracle;
import org.mcptt.sip.sdp.SdpOracle;

/**
 * A fuzz target: a parser and its oracle. The oracle throws if it finds a bug, and otherwise returns whether the parser
 * accepted the input.
 */
enum Target {
    SIP(8192, StreamOracle::check),
    MULTIPART(4096, MultipartOracle::check),
    SDP(4096, SdpOracle::check),
    XML(4096, XmlOracle::check),
    FLOOR(1500, PacketOracles::floor),
    MONP(1500, PacketOracles::monp),
    DISCOVERY(1500, PacketOracles::discovery),
    AMR_WB(4096, AmrWbOracle::check),
    USERS(4096, UserFilesOracle::check);

    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private static final Duration MAX_PROCESSOR_TIME = Duration.ofSeconds(2);

    // The limits are generous, because an oracle parses its input many times and garbage counts too.
    private static final long MAX_ALLOCATED = 8 << 20;
    private static final long MAX_ALLOCATED_PER_OCTET = 8 << 10;

    final int maxInputLength;

    @SuppressWarnings("ImmutableEnumChecker") // A static method.
    private final Predicate<byte[]> oracle;

    Target(int maxInputLength, Predicate<byte[]> oracle) {
        this.maxInputLength = maxInputLength;
        this.oracle = oracle;
    }

    /** Returns true if the target parses a SIP message or one of its bodies. */
    boolean takesLongInput() {
        return EnumSet.of(SIP, MULTIPART, SDP, XML).contains(this);
    }

    /** Returns whether the parser accepted the input. Throws if the oracle fails, or on too much CPU time or heap. */
    boolean accepts(byte[] input) {
        // The first attempt may pay for loading classes.
        for (int attempt = 1; ; attempt++) {
            long allocatedBefore = THREADS.getCurrentThreadAllocatedBytes();
            long timeBefore = THREADS.getCurrentThreadCpuTime();
            boolean accepted = oracle.test(input);
            long allocated = THREADS.getCurrentThreadAllocatedBytes() - allocatedBefore;
            Duration time = Duration.ofNanos(THREADS.getCurrentThreadCpuTime() - timeBefore);
            if (allocated <= MAX_ALLOCATED + MAX_ALLOCATED_PER_OCTET * input.length
                    && time.compareTo(MAX_PROCESSOR_TIME) <= 0) {
                return accepted;
            }
            if (attempt == 2) {
                throw new AssertionError("%d octets cost %d octets of heap and %d ms"
                        .formatted(input.length, allocated, time.toMillis()));
            }
        }
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
