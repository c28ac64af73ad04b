package org.mcptt.server.call;

import org.mcptt.server.commencement.Commencement;

/**
 * The callee as a call record names it.
 *
 * @param callId of the callee's leg; empty if there never was one
 */
public record Invitee(String id, String callId, Commencement commencement) {}
