package org.mcptt.floor.relay;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.Unpooled;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Tests the measurement of RTP packet loss and jitter. */
class ReceptionMeterTest {
    private final ReceptionMeter meter = new ReceptionMeter();

    ReceptionMeterTest() {
        meter.clockRates(Map.of(96, 16000));
    }

    private void arrive(int ssrc, int sequence, int timestampMs, int arrivalMs) {
        meter.arrived(
                Unpooled.buffer()
                        .writeByte(0x80)
                        .writeByte(96)
                        .writeShort(sequence)
                        .writeInt(timestampMs * 16)
                        .writeInt(ssrc),
                arrivalMs * 1_000_000L);
    }

    @Test
    void gapsAreLossButReorderingWrappingAndANewSourceAreNot() {
        for (int sequence : new int[] {65533, 65535, 65534, 0, 3}) {
            arrive(1, sequence, 0, 0);
        }
        arrive(2, 900, 0, 0);
        arrive(2, 30_000, 0, 0);
        assertThat(meter.reception().lost()).isEqualTo(2);
    }

    private void keepAlive(int ssrc, int sequence) {
        meter.keepAliveArrived(Unpooled.buffer()
                .writeByte(0x80)
                .writeByte(20)
                .writeShort(sequence)
                .writeInt(0)
                .writeInt(ssrc));
    }

    @Test
    void keepAlivesBetweenTalkBurstsAreNoLossAndHideNone() {
        keepAlive(1, 65533);
        arrive(1, 65534, 0, 0);
        keepAlive(1, 65535);
        keepAlive(1, 0);
        arrive(1, 1, 0, 0);
        assertThat(meter.reception().lost()).isZero();

        keepAlive(1, 3);
        arrive(1, 4, 0, 0);
        assertThat(meter.reception().lost()).isOne();
    }

    @Test
    void keepAlivesWithNumbersOfTheirOwnAreIgnored() {
        arrive(1, 10, 0, 0);
        keepAlive(1, 10);
        keepAlive(1, 2000);
        keepAlive(2, 15);
        arrive(1, 12, 0, 0);
        assertThat(meter.reception().lost()).isOne();
    }

    @Test
    void jitterTendsToTheDeviationAndAPauseBetweenTurnsIsNone() {
        arrive(1, 0, 0, 0);
        arrive(1, 1, 20, 20);
        arrive(1, 2, 40, 5000);
        assertThat(meter.reception()).isEqualTo(Reception.PERFECT);
        for (int n = 1; n <= 200; n++) {
            arrive(1, 2 + n, 40 + 20 * n, 5000 + 20 * n + n % 2 * 5);
        }
        assertThat(meter.reception()).isEqualTo(new Reception(0, 5));
    }
}
