package org.mcptt.server.identity.registry;

/**
 * One handset: its binding to an MCPTT ID, and the SIP registration through which it is reached.
 *
 * @param sharesIdentity whether other devices are registered under the same public user identity
 */
public record Device(Binding binding, Registration registration, boolean sharesIdentity) {

    public boolean isSameAs(Device other) {
        return binding.isSameAs(other.binding);
    }
}
