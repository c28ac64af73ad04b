package org.mcptt.server.identity.registry;

/**
 * A bound client and the registration through which it is reached.
 *
 * @param sharesIdentity whether other devices are registered under its public identity
 */
public record Device(Binding binding, Registration registration, boolean sharesIdentity) {

    public boolean isSameAs(Device other) {
        return binding.isSameAs(other.binding);
    }
}
