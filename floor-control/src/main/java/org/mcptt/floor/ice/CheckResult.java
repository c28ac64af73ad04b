package org.mcptt.floor.ice;

import org.mcptt.floor.packet.Octets;

/**
 * The outcome of a connectivity check.
 *
 * @param response the STUN message to send back to the check's source
 * @param nominates whether the check was accepted and had USE-CANDIDATE
 * @param priority the PRIORITY of the candidate that it came from
 */
public record CheckResult(Octets response, boolean accepted, boolean nominates, long priority) {}
