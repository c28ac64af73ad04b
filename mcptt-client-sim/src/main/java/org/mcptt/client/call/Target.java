package org.mcptt.client.call;

/**
 * Identifies the target of a request, which is an MCPTT ID or a functional alias.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public record Target(String uri, boolean isAlias) {
    public static Target user(String id) {
        return new Target(id, false);
    }
}
