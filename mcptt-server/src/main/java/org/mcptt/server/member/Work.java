package org.mcptt.server.member;

import java.util.concurrent.CompletableFuture;
import org.mcptt.sip.transport.Hop;

/** What the service does on this member. For all threads. */
public interface Work {

    int calls();

    int emergencies();

    /** Whether anything answers there. */
    CompletableFuture<Boolean> reaches(Hop hop);
}
