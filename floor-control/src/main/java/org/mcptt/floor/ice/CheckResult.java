package org.mcptt.floor.ice;

import org.mcptt.floor.packet.Octets;

/**
 * The outcome of an ICE connectivity check.
 *
 * @param response the STUN message to send back to the check's source
 * @param nominates whether the check was accepted and had USE-CANDIDATE
 * @param priority the value of the check's PRIORITY attribute
 */
public record CheckResult(Octets response, boolean accepted, boolean nominates, long priority) {}
