package org.mcptt.server.cluster;

import java.util.concurrent.CompletableFuture;
import org.mcptt.sip.transport.Hop;

/** What the service does on this member. For all threads. */
public interface NodeLoad {

    int calls();

    int emergencies();

    /** Whether anything answers there. */
    CompletableFuture<Boolean> canReach(Hop hop);
}
