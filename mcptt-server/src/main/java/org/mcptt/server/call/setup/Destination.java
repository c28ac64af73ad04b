package org.mcptt.server.call.setup;

import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.registry.Device;
import org.mcptt.server.identity.trust.Partner;

/** Where an INVITE or a MESSAGE is sent: to a device of one of our users, or to a partner system. */
public sealed interface Destination {
    /** One of our users, on one device. */
    record Local(User user, Device device) implements Destination {}

    /** A partner system, which acts as the terminating participating function. */
    record Remote(Partner partner) implements Destination {}
}
