package org.mcptt.sip.netty;

/**
 * A snapshot of the TCP and TLS connection counts.
 *
 * @param open how many connections are open
 * @param most the maximum number of connections
 * @param cut how many connections have been closed so far for exceeding a limit
 */
public record ConnectionCount(int open, int most, long cut) {}
