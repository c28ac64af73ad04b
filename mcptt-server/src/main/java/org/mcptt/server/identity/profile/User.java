package org.mcptt.server.identity.profile;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.Uri;

/**
 * An MCPTT user. Every identity is in the spelling of {@link Uri#addressOfRecord}.
 *
 * @param name for display; may be empty
 * @param mayCall empty restricts nothing
 * @param mayBeCalledBy empty restricts nothing
 * @param emergencyRecipients empty restricts nothing
 * @param mayTransferTo users and aliases; it takes a right to go beyond them
 * @param forwarding as provisioned
 * @param designatedDevice a public identity or a client ID
 * @param passwordHashes instead of the password: H(A1) of RFC 2617, one for each user name that devices use
 * @param maxAuthorisations how many clients may be bound at once
 */
public record User(
        String id,
        String name,
        List<String> publicIdentities,
        Set<Right> rights,
        Set<String> mayCall,
        Set<String> mayBeCalledBy,
        Set<String> emergencyRecipients,
        Set<String> mayTransferTo,
        ForwardingRules forwarding,
        @Nullable String designatedDevice,
        @Nullable String password,
        List<String> passwordHashes,
        int floorPriority,
        int maxAuthorisations) {
    public static final int DEFAULT_FLOOR_PRIORITY = 5;

    public boolean may(Right right) {
        return rights.contains(right);
    }

    public boolean hasPassword() {
        return password != null || !passwordHashes.isEmpty();
    }

    /** Leaves out the password. */
    @Override
    public String toString() {
        return id;
    }
}
