package org.mcptt.server.identity.registry;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.support.WireName;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.transport.Flow;

/**
 * One registered contact of a public identity (RFC 3261 10). By itself it authorises nothing; a {@link Binding} does
 * that.
 *
 * @param contact the device's Contact URI; empty if the core did not pass it on
 * @param instance its {@code +sip.instance}; may be empty
 * @param tagged whether its Contact had the MCPTT feature tags
 * @param flow the transport flow on which the REGISTER arrived, from the device or its first Path entry; null behind a
 *     core
 * @param sequence the CSeq number of the last REGISTER, or 0 if it is unknown
 * @param otherService whether the contact is only for another IMS service, such as MCData or VoLTE
 * @param target the URI under which the contact registered; empty if that is the record's own public identity
 */
@WireName("Registration")
public record Registration(
        String contact,
        String instance,
        boolean tagged,
        String callId,
        @Nullable Flow flow,
        List<String> path,
        Instant expires,
        long sequence,
        boolean otherService,
        String target) {

    /** Creates a registration of an MCPTT contact under the record's own identity, with no known CSeq. */
    public Registration(
            String contact,
            String instance,
            boolean tagged,
            String callId,
            @Nullable Flow flow,
            List<String> path,
            Instant expires) {
        this(contact, instance, tagged, callId, flow, path, expires, 0, false, "");
    }

    /** Returns a registration for which the core has given no details of the device. Its key is empty. */
    public static Registration opaque(String callId, long sequence, Instant expires) {
        return new Registration("", "", false, callId, null, List.of(), expires, sequence, false, "");
    }

    public static Registration opaque(String callId, Instant expires) {
        return opaque(callId, 0, expires);
    }

    public boolean isOpaque() {
        return contact.isEmpty();
    }

    public boolean hasExpired(Instant now) {
        return !expires.isAfter(now);
    }

    /** Returns what identifies the device across re-registrations: its instance ID, or else its Contact URI. */
    String key() {
        return instance.isEmpty() ? contact : instance;
    }

    /** Returns whether both have the same Contact URI. Devices behind different NATs differ only in their instance. */
    boolean isSameContactAs(Registration other) {
        return mayShareDeviceWith(other)
                && (contact.equals(other.contact)
                        || Uri.tryParse(contact)
                                .flatMap(uri -> Uri.tryParse(other.contact).filter(uri::isEquivalentTo))
                                .isPresent());
    }

    /**
     * Returns whether this contact takes the place of an earlier one. A device has one MCPTT contact, but its contacts
     * for other services have the same instance ID.
     */
    boolean replaces(Registration earlier) {
        return isSameContactAs(earlier)
                || (!otherService && !earlier.otherService && !instance.isEmpty() && instance.equals(earlier.instance));
    }

    /** Returns whether this contact can serve the MCPTT client of another one, unless their client IDs differ. */
    boolean canStandInFor(Registration other) {
        return !otherService && (tagged || !other.tagged) && mayShareDeviceWith(other);
    }

    /** A user agent sends all its REGISTER requests with one Call-ID (RFC 3261 10.2). */
    boolean hasCallIdOf(Registration other) {
        return !callId.isEmpty() && callId.equals(other.callId);
    }

    private boolean mayShareDeviceWith(Registration other) {
        return instance.isEmpty() || other.instance.isEmpty() || instance.equals(other.instance);
    }

    Registration until(Instant later) {
        return new Registration(contact, instance, tagged, callId, flow, path, later, sequence, otherService, target);
    }

    Registration under(String uri) {
        return new Registration(contact, instance, tagged, callId, flow, path, expires, sequence, otherService, uri);
    }

    Registration withoutInstance() {
        return new Registration(contact, "", tagged, callId, flow, path, expires, sequence, otherService, target);
    }
}
