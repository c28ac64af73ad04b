package org.mcptt.client.audio;

import java.util.stream.IntStream;

/** Converts the sample rate with a windowed sinc filter, which also prevents aliasing. */
final class Resampler {
    private static final int ZERO_CROSSINGS = 16;
    private static final int STEPS = 512;
    private static final double[] KERNEL = IntStream.rangeClosed(0, ZERO_CROSSINGS * STEPS)
            .mapToDouble(step -> Math.PI * step / STEPS)
            .map(x -> x == 0 ? 1 : Math.sin(x) / x * (0.5 + 0.5 * Math.cos(x / ZERO_CROSSINGS)))
            .toArray();

    private Resampler() {}

    /**
     * Resamples a range. {@code stride} is the old rate divided by the new one; {@code from} and {@code count} are in
     * output samples.
     */
    static short[] convert(short[] in, double stride, int from, int count) {
        double cutoff = 0.95 / Math.max(1, stride);
        double reach = ZERO_CROSSINGS / cutoff;
        short[] out = new short[count];
        for (int i = 0; i < count; i++) {
            double centre = (from + i) * stride;
            int last = (int) Math.min(in.length - 1, Math.floor(centre + reach));
            double sum = 0;
            for (int j = (int) Math.max(0, Math.ceil(centre - reach)); j <= last; j++) {
                sum += in[j] * KERNEL[(int) Math.round(Math.abs(j - centre) * cutoff * STEPS)];
            }
            out[i] = (short) Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, Math.round(sum * cutoff)));
        }
        return out;
    }
}
