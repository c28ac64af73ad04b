package org.mcptt.server.identity.registry;

/** When the server subscribes to the core's reg event (RFC 3680). */
public enum RegEventMode {
    /** For each identity whose third-party REGISTER lists {@code reg} in Allow-Events. */
    OFFERED,
    ALWAYS,
    NEVER;

    public boolean appliesTo(RegistrationRecord record) {
        return !record.registrations().isEmpty() && (this == ALWAYS || (this == OFFERED && record.regEvent()));
    }
}
