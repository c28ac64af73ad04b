package org.mcptt.server.identity.registry;

import java.time.Instant;
import java.util.List;

/**
 * What one request says about the contacts of a public identity.
 *
 * @param contacts the contacts, with the preferred one last. One that has already expired is to be removed. A single
 *     {@linkplain Registration#opaque opaque} one stands for all of the identity's contacts
 * @param clientId the MCPTT client ID in the request; may be empty
 */
public record ContactChange(Kind kind, List<Registration> contacts, String clientId) {
    public enum Kind {
        /** A device's own REGISTER, for which this server is the registrar. */
        REGISTER,
        /** A REGISTER that the core has accepted and passed on. */
        THIRD_PARTY_REGISTER,
        /** The core's report of the contacts that have changed. */
        PARTIAL_STATE,
        /** The core's report of all contacts, so that any other one has gone. */
        FULL_STATE
    }

    public boolean registersNothing(Instant now) {
        return contacts.stream().allMatch(contact -> contact.hasExpired(now));
    }

    /** Returns whether it ends the identity's registration without naming a contact. */
    public boolean removesAll(Instant now) {
        return isOpaque() && registersNothing(now);
    }

    boolean isOpaque() {
        return contacts.size() == 1 && contacts.get(0).isOpaque();
    }

    ContactChange with(List<Registration> others) {
        return new ContactChange(kind, others, clientId);
    }
}
