package org.mcptt.sip.transaction;

/**
 * A new request's place among those that wait, judged from a glance at it.
 *
 * @param sender whose share of the waiting room it takes; empty if it takes nobody's
 */
public record Triage(boolean urgent, String sender) {}
