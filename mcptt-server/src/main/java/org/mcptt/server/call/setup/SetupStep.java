package org.mcptt.server.call.setup;

import org.mcptt.server.call.CalleeLeg;

/** The rest of a call's set-up. If it throws {@link Refusal}, it holds nothing. */
public interface SetupStep {
    CalleeLeg invite(CallRequest request);
}
