package org.mcptt.server.simulation;

import java.util.List;

/** The network link between one handset and the server. It loses, duplicates, delays and reorders packets. */
final class LossyLink {
    /** The percentages of packets that are lost, duplicated and late, and the base delay in milliseconds. */
    record Impairments(int lost, int duplicated, int late, int delay) {
        static final Impairments NONE = new Impairments(0, 0, 0, 0);

        static Impairments random(SeededRandom random) {
            return new Impairments(
                    random.pick(List.of(0, 0, 3, 10, 30)),
                    random.pick(List.of(0, 5, 20)),
                    random.pick(List.of(0, 5, 30)),
                    random.delayUpTo(300));
        }

        /** Returns this run's line of the call flow. */
        String describe() {
            return "Weather[lost=" + lost + ", duplicated=" + duplicated + ", late=" + late + ", delay=" + delay + "]";
        }
    }

    /** With the base delay added, this stays below T4. SIP assumes that no packet lives longer than that. */
    private static final int MAX_EXTRA_DELAY_MS = 2000;

    private final SimulationContext context;

    /** The arrival time of the latest packet in each direction. */
    private final long[] lastArrival = new long[2];

    Impairments impairments = Impairments.NONE;
    long outageUntil;

    LossyLink(SimulationContext context) {
        this.context = context;
    }

    void transmit(boolean uplink, Runnable arrival) {
        if (context.now() < outageUntil) {
            return;
        }
        if (context.random.chance(impairments.lost)) {
            context.cover(CoveragePoint.PACKET_LOST);
            return;
        }
        deliver(uplink ? 1 : 0, arrival);
        if (context.random.chance(impairments.duplicated)) {
            context.cover(CoveragePoint.PACKET_DUPLICATED);
            deliver(uplink ? 1 : 0, arrival);
        }
    }

    private void deliver(int direction, Runnable arrival) {
        int delay = impairments.delay
                + (context.random.chance(impairments.late) ? context.random.delayUpTo(MAX_EXTRA_DELAY_MS) : 0);
        context.coverIf(context.now() + delay < lastArrival[direction], CoveragePoint.PACKET_REORDERED);
        lastArrival[direction] = context.now() + delay;
        context.after(delay, arrival);
    }
}
