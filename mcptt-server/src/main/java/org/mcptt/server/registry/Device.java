package org.mcptt.server.registry;

/**
 * A bound client and the registration through which it is reached.
 *
 * @param sharesIdentity whether other devices are registered under its public identity
 */
public record Device(Binding binding, Registration registration, boolean sharesIdentity) {
    /** Whether both live by the same authorisation, whatever has been refreshed or published since. */
    public boolean isSameAs(Device other) {
        return binding.since().equals(other.binding.since());
    }
}
