package org.mcptt.server.identity.registry;

/**
 * An authorised client, with the SIP registration through which it is reached.
 *
 * @param sharesIdentity whether other devices are registered under its public identity
 */
public record Device(Binding binding, Registration registration, boolean sharesIdentity) {

    public boolean isSameAs(Device other) {
        return binding.isSameAs(other.binding);
    }
}
