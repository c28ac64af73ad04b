package org.mcptt.floor.relay;

/**
 * The packet and floor grant counters of one call.
 *
 * @param callerToCallee the speech packets forwarded to the callee
 * @param calleeToCaller the speech packets forwarded to the caller
 * @param dropped the packets dropped, on any port and for any cause
 * @param floorTurns how many times the floor was granted
 */
public record RelayStatistics(long callerToCallee, long calleeToCaller, long dropped, int floorTurns) {}
