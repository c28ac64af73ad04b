package org.mcptt.server.admin;

import java.util.Map;
import org.mcptt.server.call.Outcome;

/** What the server holds now, and what it has counted since it started. {@code sessions} are the pre-established ones. */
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
