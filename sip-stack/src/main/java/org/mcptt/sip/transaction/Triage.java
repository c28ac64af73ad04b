package org.mcptt.sip.transaction;

/**
 * How a new request is queued when the server is busy. It is decided from a few headers, before the request is served.
 *
 * @param urgent whether it is served before ordinary requests
 * @param sender the user whose limit of queued requests it counts against, or empty for none
 */
public record Triage(boolean urgent, String sender) {}
