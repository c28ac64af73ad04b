package org.mcptt.server.call.setup;

import org.mcptt.server.call.CalleeLeg;

/** The remaining steps of a call's set-up, which a service calls to pass the request on. */
public interface SetupStep {
    /**
     * Returns the callee's leg, which has sent nothing yet. If this throws a {@link Refusal}, nothing stays reserved.
     */
    CalleeLeg invite(CallRequest request);
}
