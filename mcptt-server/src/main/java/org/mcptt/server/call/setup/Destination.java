package org.mcptt.server.call.setup;

import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.registry.Device;
import org.mcptt.server.identity.trust.Partner;

/** Where an invitation goes. */
public sealed interface Destination {
    /** One of our users, on one device. */
    record Local(User user, Device device) implements Destination {}

    /** A partner system, which plays the terminating role. */
    record Remote(Partner partner) implements Destination {}
}
