package org.mcptt.server.roles;

import org.mcptt.server.call.CalleeLeg;

/** The rest of a call's set-up. If it throws {@link Refusal}, it holds nothing. */
public interface Step {
    CalleeLeg invite(CallRequest request);
}
