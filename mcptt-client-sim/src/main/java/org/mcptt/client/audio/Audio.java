package org.mcptt.client.audio;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;

/** Holds mono audio as 16-bit samples. Immutable. */
public final class Audio {
    private static final int TELEPHONE_RATE = 8000;
    public static final Audio NONE = new Audio(TELEPHONE_RATE, new short[0]);

    private final int rate;
    private final short[] samples;

    public Audio(int rate, short[] samples) {
        this.rate = rate;
        this.samples = samples.clone();
    }

    public static Audio tone(int hertz, Duration length) {
        short[] samples = new short[Math.toIntExact(length.toMillis() * TELEPHONE_RATE / 1000)];
        for (int i = 0; i < samples.length; i++) {
            samples[i] = (short) Math.round(10_000 * Math.sin(2 * Math.PI * hertz * i / TELEPHONE_RATE));
        }
        return new Audio(TELEPHONE_RATE, samples);
    }

    /** Concatenates the parts, at the sample rate of the first. */
    public static Audio joined(List<Audio> parts) {
        int rate = parts.isEmpty() ? TELEPHONE_RATE : parts.get(0).rate;
        short[] all =
                new short[parts.stream().mapToInt(part -> part.lengthAt(rate)).sum()];
        int at = 0;
        for (Audio part : parts) {
            short[] samples = part.at(rate).samples;
            System.arraycopy(samples, 0, all, at, samples.length);
            at += samples.length;
        }
        return new Audio(rate, all);
    }

    /** Returns the sample rate in Hz. */
    public int rate() {
        return rate;
    }

    public short[] samples() {
        return samples.clone();
    }

    public Duration duration() {
        return Duration.ofSeconds(samples.length).dividedBy(rate);
    }

    /** Returns the number of samples that this audio has at another sample rate. */
    public int lengthAt(int otherRate) {
        return (int) ((long) samples.length * otherRate / rate);
    }

    /** Returns this audio converted to another sample rate. */
    public Audio at(int otherRate) {
        return otherRate == rate ? this : new Audio(otherRate, part(otherRate, 0, lengthAt(otherRate)));
    }

    /** Returns a range of samples at another sample rate, padded with silence past the end. */
    public short[] part(int otherRate, int from, int count) {
        return otherRate == rate
                ? Arrays.copyOfRange(samples, from, from + count)
                : Resampler.convert(samples, (double) rate / otherRate, from, count);
    }

    /**
     * Returns the normalised correlation with audio that starts at the same time: 1 for the same waveform, and near 0
     * for unrelated ones.
     */
    public double likeness(Audio other) {
        short[] theirs = other.at(rate).samples;
        double scale = Math.sqrt(product(samples, samples) * product(theirs, theirs));
        return scale == 0 ? 0 : product(samples, theirs) / scale;
    }

    /**
     * Returns the highest {@link #likeness} over delays of up to 20 ms in the other audio, which allows for codec
     * delay.
     */
    public double similarity(Audio other) {
        short[] theirs = other.at(rate).samples;
        double best = 0;
        for (int lag = 0; lag <= Math.min(rate / 50, theirs.length); lag++) {
            best = Math.max(best, likeness(new Audio(rate, Arrays.copyOfRange(theirs, lag, theirs.length))));
        }
        return best;
    }

    byte[] littleEndian() {
        ByteBuffer octets = ByteBuffer.allocate(2 * samples.length).order(ByteOrder.LITTLE_ENDIAN);
        octets.asShortBuffer().put(samples);
        return octets.array();
    }

    private static double product(short[] one, short[] other) {
        double sum = 0;
        for (int i = 0; i < Math.min(one.length, other.length); i++) {
            sum += (double) one[i] * other[i];
        }
        return sum;
    }
}
