package org.mcptt.server.operator;

import java.time.Instant;
import java.util.function.Supplier;
import org.mcptt.server.call.Calls;
import org.mcptt.server.member.Roster;
import org.mcptt.server.user.Directory;

/** The levers of one running service. All may be used from any thread. */
public record Controls(
        Supplier<Instant> clock,
        Supplier<Status> status,
        Directory directory,
        Users users,
        Calls calls,
        Rehearsal rehearsal,
        Provisioning provisioning,
        Drain drain,
        Roster roster,
        Overview overview) {}
