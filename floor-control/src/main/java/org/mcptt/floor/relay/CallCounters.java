package org.mcptt.floor.relay;

import org.mcptt.floor.server.Party;

/** Counts one call's packets, and adds each to the shared {@link RelayCounters} too. */
final class CallCounters {
    private final RelayCounters counters;
    private long fromCaller;
    private long fromCallee;
    private long dropped;

    CallCounters(RelayCounters counters) {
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
