package org.mcptt.server.cluster;

import java.util.concurrent.CompletableFuture;
import org.mcptt.sip.transport.Hop;

/** Tells the cluster how many calls this member has, and whether it can reach a SIP hop. Thread-safe. */
public interface NodeLoad {

    int calls();

    int emergencies();

    /** Probes the hop, and completes with whether it answered. */
    CompletableFuture<Boolean> canReach(Hop hop);
}
