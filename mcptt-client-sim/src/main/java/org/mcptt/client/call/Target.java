package org.mcptt.client.call;

/** Whom a request is for: an MCPTT ID, or a functional alias. */
public record Target(String uri, boolean isAlias) {
    public static Target user(String id) {
        return new Target(id, false);
    }
}
