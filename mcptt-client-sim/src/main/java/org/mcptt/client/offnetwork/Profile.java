package org.mcptt.client.offnetwork;

import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.access.Refusal;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.call.CallRequest;
import org.mcptt.client.offnetwork.control.CallTimers;
import org.mcptt.floor.offnetwork.OffNetworkTimers;

/**
 * Holds the pre-provisioned user profile for direct mode (off-network).
 *
 * @param address the IP address for direct mode, unless the client is configured with one
 * @param mayCall the users that may be called, or null for anyone
 * @param mayBeCalledBy the users that may call, or null for anyone
 * @param groups the user's discovery groups
 */
public record Profile(
        @Nullable InetAddress address,
        Set<Right> rights,
        @Nullable List<String> mayCall,
        @Nullable List<String> mayBeCalledBy,
        List<String> groups,
        int floorPriority,
        CallTimers callTimers,
        OffNetworkTimers floorTimers) {
    /** Allows everything. It applies when no profile is provisioned. */
    public static final Profile UNRESTRICTED = new Profile(
            null,
            Set.of(Right.values()),
            null,
            null,
            List.of("all"),
            255,
            CallTimers.DEFAULT,
            OffNetworkTimers.DEFAULT);

    /** Returns a copy in which {@code expand} has been applied to each listed user. */
    public Profile naming(UnaryOperator<String> expand) {
        return new Profile(
                address,
                rights,
                mayCall == null ? null : mayCall.stream().map(expand).toList(),
                mayBeCalledBy == null
                        ? null
                        : mayBeCalledBy.stream().map(expand).toList(),
                groups,
                floorPriority,
                callTimers,
                floorTimers);
    }

    /** Returns a refusal if the profile forbids this outgoing call, with the codes that a server would use. */
    Optional<Refusal> checkOutgoingCall(String callee, CallRequest request) {
        boolean emergency = request.has(CallOption.EMERGENCY);
        Optional<Refusal> unlisted = mayCall == null || mayCall.contains(callee) || emergency
                ? Optional.empty()
                : Optional.of(new Refusal(403, 144, "your profile does not list this user under may-call"));
        return (emergency ? checkRight(Right.EMERGENCY_PRIVATE_CALL, null) : checkRight(Right.PRIVATE_CALL, 107))
                .or(() -> checkRight(Right.AUTOMATIC_COMMENCEMENT, 125).filter(any -> request.has(CallOption.AUTO)))
                .or(() -> checkRight(Right.MANUAL_COMMENCEMENT, 126).filter(any -> request.has(CallOption.MANUAL)))
                .or(() -> checkRight(Right.FORCE_AUTO_ANSWER, 143).filter(any -> request.has(CallOption.FORCE)))
                .or(() -> unlisted);
    }

    /** Returns a refusal if the profile forbids a call from this caller. */
    Optional<Refusal> checkIncomingCall(String caller, boolean emergency) {
        return checkRight(Right.PRIVATE_CALL_PARTICIPATION, 127)
                .or(() -> mayBeCalledBy == null || mayBeCalledBy.contains(caller) || emergency
                        ? Optional.empty()
                        : Optional.of(
                                new Refusal(403, 159, "your profile does not list this user under may-be-called-by")));
    }

    Optional<Refusal> checkRight(Right right, @Nullable Integer warning) {
        return rights.contains(right)
                ? Optional.empty()
                : Optional.of(new Refusal(403, warning, "your profile does not allow " + right));
    }
}
