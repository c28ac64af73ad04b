package org.mcptt.floor.relay;

/**
 * What one call's relay did.
 *
 * @param callerToCallee speech packets forwarded
 * @param calleeToCaller speech packets forwarded
 * @param dropped packets dropped, on any port and for any cause
 * @param floorTurns how many times the floor was granted
 */
public record RelayStatistics(long callerToCallee, long calleeToCaller, long dropped, int floorTurns) {}
