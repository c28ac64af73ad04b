package org.mcptt.server.admin;

import java.util.Map;
import org.mcptt.server.call.Outcome;

/** The server's current counts, and its totals since it started. {@code sessions} counts pre-established sessions. */
public record ServerStatus(
        int users,
        int registeredUsers,
        int calls,
        int emergencies,
        int busyUsers,
        int sessions,
        int dialogs,
        int transactions,
        int mediaPorts,
        Map<Outcome, Long> outcomes,
        long messagesDropped,
        long requestsShed,
        long packetsRelayed,
        long packetsDropped) {}
