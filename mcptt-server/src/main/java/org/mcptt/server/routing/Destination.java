package org.mcptt.server.routing;

import org.mcptt.server.registry.Device;
import org.mcptt.server.trust.Partner;
import org.mcptt.server.user.User;

/** Where an invitation goes. */
public sealed interface Destination {
    /** One of our users, on one device. */
    record Local(User user, Device device) implements Destination {}

    /** A partner system, which plays the terminating role. */
    record Remote(Partner partner) implements Destination {}
}
