package org.mcptt.server.identity.registry;

import java.util.List;

/**
 * One handset: its binding to an MCPTT ID, and the SIP registration through which it is reached.
 *
 * @param sharesIdentity whether other contacts are registered under the same public user identity
 * @param associated the other identities of its implicit registration set
 */
public record Device(Binding binding, Registration registration, boolean sharesIdentity, List<String> associated) {

    public boolean isSameAs(Device other) {
        return binding.isSameAs(other.binding);
    }

    /** Returns the public user identity to which requests for this device are addressed. */
    public String target() {
        return registration.target().isEmpty() ? binding.publicIdentity() : registration.target();
    }

    /** Returns whether the identity is in the device's implicit registration set. */
    public boolean hasIdentity(String publicIdentity) {
        return binding.publicIdentity().equals(publicIdentity) || associated.contains(publicIdentity);
    }
}
