package org.mcptt.sip.netty;

/**
 * The TCP and TLS connections at one moment.
 *
 * @param cut those so far that were closed for passing a limit
 */
public record ConnectionCount(int open, int most, long cut) {}
