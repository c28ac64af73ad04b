package org.mcptt.sip.transaction;

import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds one endpoint's transactions. Most are in JAIN-SIP's tables. JAIN-SIP predates RFC 6026 and ends an INVITE
 * transaction at its 2xx, so those in the Accepted state are kept here.
 */
final class Transactions {
    /** The most heap, in bytes, that one endpoint gives to refused requests. It holds some thousands of usual ones. */
    static final int MAX_REFUSAL_BYTES = 8 << 20;

    private final JainStack stack;
    private final BatchTimer timer;

    // These are concurrent only so that other threads can read their sizes.
    private final Map<String, ServerTransaction> acceptedServers = new ConcurrentHashMap<>();
    private final Map<String, ClientTransaction> acceptedClients = new ConcurrentHashMap<>();

    /** The {@link TransactionKey#request} of each initial INVITE that has not failed, to detect merged requests. */
    final Set<String> initialInvites = new HashSet<>();

    /** The heap, in bytes, that refused requests hold while their retransmissions are awaited. */
    int refusalBytes;

    Transactions(JainStack stack, BatchTimer timer) {
        this.stack = stack;
        this.timer = timer;
    }

    @Nullable
    ServerTransaction server(TransactionKey key) {
        String id = key.id();
        ServerTransaction running = stack.serverTransaction(id);
        return running != null ? running : acceptedServers.get(id);
    }

    @Nullable
    ClientTransaction client(String id) {
        ClientTransaction running = stack.clientTransaction(id);
        return running != null ? running : acceptedClients.get(id);
    }

    /** Timer L of RFC 6026 7.1: a late retransmission of the INVITE must not start a second call. */
    void keepAccepted(String id, ServerTransaction invite) {
        acceptedServers.put(id, invite);
        timer.add(() -> {
            acceptedServers.remove(id);
            invite.release();
        });
    }

    /** Timer M of RFC 6026 7.2: a retransmitted or forked 2xx still needs its ACK. */
    void keepAccepted(String id, ClientTransaction invite) {
        acceptedClients.put(id, invite);
        timer.add(() -> acceptedClients.remove(id));
    }

    /** Thread-safe. */
    int count() {
        return stack.transactionCount() + acceptedServers.size() + acceptedClients.size();
    }
}
