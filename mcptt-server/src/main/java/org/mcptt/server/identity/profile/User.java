package org.mcptt.server.identity.profile;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.Uri;

/**
 * The profile of an MCPTT user. Every identity is normalised by {@link Uri#addressOfRecord}.
 *
 * @param name the display name; may be empty
 * @param publicIdentities in the form of {@link UserDirectory#publicIdentity}, which keeps {@code user=phone}
 * @param mayCall the users that this one may call; empty restricts nothing
 * @param mayBeCalledBy the users that may call this one; empty restricts nothing
 * @param emergencyRecipients the users that this one may call in an emergency; empty restricts nothing
 * @param mayTransferTo the users and aliases that a call may be transferred to; any other needs
 *     {@link Right#CALL_TRANSFER_TO_ANY_USER}
 * @param forwarding the provisioned rules, before any change at run time
 * @param designatedDevice the public identity or client ID of the device that receives the user's calls
 * @param passwordHashes an alternative to the password: H(A1) of RFC 2617, one for each user name that devices use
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

    User withPublicIdentities(List<String> others) {
        return new User(
                id,
                name,
                others,
                rights,
                mayCall,
                mayBeCalledBy,
                emergencyRecipients,
                mayTransferTo,
                forwarding,
                designatedDevice,
                password,
                passwordHashes,
                floorPriority,
                maxAuthorisations);
    }

    /** Leaves out the password. */
    @Override
    public String toString() {
        return id;
    }
}
