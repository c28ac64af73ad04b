package org.mcptt.server.simulation;

import java.util.List;

/** The way between one handset and the server, which loses, repeats, delays and reorders. */
final class Radio {
    /** Each in percent of the packets, but the usual delay, which is in milliseconds. */
    record Weather(int lost, int duplicated, int late, int delay) {
        static final Weather CALM = new Weather(0, 0, 0, 0);

        static Weather draw(Dice dice) {
            return new Weather(
                    dice.pick(List.of(0, 0, 3, 10, 30)),
                    dice.pick(List.of(0, 5, 20)),
                    dice.pick(List.of(0, 5, 30)),
                    dice.pause(300));
        }
    }

    /** With the usual delay, still within T4: SIP itself fails if a packet can live longer than that. */
    private static final int LATEST = 2000;

    private final World world;

    /** Of the last packet, in each direction. */
    private final long[] lastArrival = new long[2];

    Weather weather = Weather.CALM;
    long outUntil;

    Radio(World world) {
        this.world = world;
    }

    void carry(boolean up, Runnable arrival) {
        if (world.now() < outUntil) {
            return;
        }
        if (world.dice.chance(weather.lost)) {
            world.saw(Sight.PACKET_LOST);
            return;
        }
        deliver(up ? 1 : 0, arrival);
        if (world.dice.chance(weather.duplicated)) {
            world.saw(Sight.PACKET_DUPLICATED);
            deliver(up ? 1 : 0, arrival);
        }
    }

    private void deliver(int direction, Runnable arrival) {
        int delay = weather.delay + (world.dice.chance(weather.late) ? world.dice.pause(LATEST) : 0);
        world.sawIf(world.now() + delay < lastArrival[direction], Sight.PACKET_REORDERED);
        lastArrival[direction] = world.now() + delay;
        world.after(delay, arrival);
    }
}
