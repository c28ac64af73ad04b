package org.mcptt.server.identity.registry;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.support.WireName;
import org.mcptt.sip.transport.Flow;

/**
 * One SIP registration of a public identity. By itself it authorises nothing; a {@link Binding} does that.
 *
 * @param contact the device's Contact URI; empty if the core did not pass it on
 * @param instance its {@code +sip.instance}; may be empty
 * @param tagged whether its Contact had the MCPTT feature tags
 * @param flow the transport flow to the device or to its first Path entry; null behind a core
 */
@WireName("Registration")
public record Registration(
        String contact,
        String instance,
        boolean tagged,
        String callId,
        @Nullable Flow flow,
        List<String> path,
        Instant expires) {

    /** Returns a registration for which the core has given no details of the device. Its key is empty. */
    public static Registration opaque(String callId, Instant expires) {
        return new Registration("", "", false, callId, null, List.of(), expires);
    }

    /** Returns what identifies the device across re-registrations: its instance ID, or else its Contact URI. */
    String key() {
        return instance.isEmpty() ? contact : instance;
    }

    boolean hasExpired(Instant now) {
        return !expires.isAfter(now);
    }

    Registration until(Instant later) {
        return new Registration(contact, instance, tagged, callId, flow, path, later);
    }
}
