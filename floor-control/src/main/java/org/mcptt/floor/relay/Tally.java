package org.mcptt.floor.relay;

import org.mcptt.floor.server.Party;

/** One call's counts, added to the shared ones as they happen. */
final class Tally {
    private final RelayCounters counters;
    private long fromCaller;
    private long fromCallee;
    private long dropped;

    Tally(RelayCounters counters) {
        this.counters = counters;
    }

    void relayedRtp(Party from) {
        if (from == Party.CALLER) {
            fromCaller++;
        } else {
            fromCallee++;
        }
        relayed();
    }

    void relayed() {
        counters.countRelayed();
    }

    void dropped(DropCause cause) {
        dropped++;
        counters.countDropped(cause);
    }

    RelayStatistics statistics(int floorTurns) {
        return new RelayStatistics(fromCaller, fromCallee, dropped, floorTurns);
    }
}
