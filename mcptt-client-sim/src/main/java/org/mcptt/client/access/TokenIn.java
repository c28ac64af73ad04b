package org.mcptt.client.access;

/** Selects which requests carry the access token (TS 24.379 7.2.1, 7.2.2). */
public enum TokenIn {
    REGISTER,
    PUBLISH,
    BOTH
}
