package org.mcptt.client.offnetwork.monp;

import static java.util.Objects.requireNonNull;

import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One private call message of the MCPTT Off-Network Protocol (MONP), with its encoding. Caller and callee are roles in
 * the call, and do not depend on who sends the message.
 *
 * @param commencement present only in a SETUP REQUEST, as is {@code callType}
 * @param reason present only in a REJECT
 * @param sdp present in a SETUP REQUEST or an ACCEPT, and otherwise empty
 */
@SuppressWarnings("EnumOrdinal") // Each enum is in the order of its codes.
public record MonpMessage(
        MessageType type,
        int callId,
        String caller,
        String callee,
        @Nullable Commencement commencement,
        @Nullable CallType callType,
        @Nullable Reason reason,
        String sdp) {
    /** The standard MONP port (TS 24.379 11.2.1.1.1). */
    public static final int PORT = 8809;

    private static final int FIRST_TYPE = 8;
    private static final int FIRST_CALL_TYPE = 5;

    /** Lists the message types, whose codes are 8 to 16. */
    public enum MessageType {
        SETUP_REQUEST,
        RINGING,
        ACCEPT,
        REJECT,
        RELEASE,
        RELEASE_ACK,
        ACCEPT_ACK,
        EMERGENCY_CANCEL,
        EMERGENCY_CANCEL_ACK
    }

    /** Lists the commencement modes, whose codes are 0 and 1. */
    public enum Commencement {
        AUTOMATIC,
        MANUAL
    }

    /** Lists the call types, whose codes are 5 and 6. */
    public enum CallType {
        PRIVATE,
        EMERGENCY
    }

    /** Lists the reasons for a REJECT, whose codes are 0 to 4. */
    public enum Reason {
        REJECT,
        MEDIA_FAILURE,
        BUSY,
        E2E_SECURITY_CONTEXT_FAILURE,
        FAILED
    }

    public static MonpMessage setup(
            int callId, String caller, String callee, Commencement mode, CallType type, String offer) {
        return new MonpMessage(MessageType.SETUP_REQUEST, callId, caller, callee, mode, type, null, offer);
    }

    /** Builds a message for the same call, of a type that has no further elements. */
    public MonpMessage reply(MessageType plain) {
        return new MonpMessage(plain, callId, caller, callee, null, null, null, "");
    }

    public MonpMessage accept(String answer) {
        return new MonpMessage(MessageType.ACCEPT, callId, caller, callee, null, null, null, answer);
    }

    public MonpMessage reject(Reason why) {
        return new MonpMessage(MessageType.REJECT, callId, caller, callee, null, null, why, "");
    }

    /** Returns whether both messages belong to one call. An emergency upgrade may have swapped caller and callee. */
    public boolean isOfSameCall(MonpMessage other) {
        return callId == other.callId
                && ((caller.equals(other.caller) && callee.equals(other.callee))
                        || (caller.equals(other.callee) && callee.equals(other.caller)));
    }

    public byte[] encode() {
        Elements.Writer out =
                new Elements.Writer().number(FIRST_TYPE + type.ordinal(), 1).number(callId, 2);
        if (type == MessageType.SETUP_REQUEST) {
            out.number(requireNonNull(commencement).ordinal(), 1)
                    .number(FIRST_CALL_TYPE + requireNonNull(callType).ordinal(), 1);
        } else if (type == MessageType.REJECT) {
            out.number(requireNonNull(reason).ordinal(), 1);
        }
        out.text(caller).text(callee);
        return (hasSdp(type) ? out.text(sdp) : out).octets();
    }

    /**
     * Decodes a message and skips its optional elements. Throws {@link IllegalArgumentException} unless it is a valid
     * private call message.
     */
    public static MonpMessage decode(byte[] octets) {
        Elements.Reader in = new Elements.Reader(octets);
        MessageType type = in.choice(MessageType.values(), FIRST_TYPE);
        int callId = in.number(2);
        Commencement mode = type == MessageType.SETUP_REQUEST ? in.choice(Commencement.values(), 0) : null;
        CallType callType = type == MessageType.SETUP_REQUEST ? in.choice(CallType.values(), FIRST_CALL_TYPE) : null;
        // An unknown reason is read as FAILED, so that the rejection still takes effect.
        Reason reason =
                type == MessageType.REJECT ? Reason.values()[Math.min(in.number(1), Reason.FAILED.ordinal())] : null;
        return new MonpMessage(
                type, callId, in.text(), in.text(), mode, callType, reason, hasSdp(type) ? in.text() : "");
    }

    /** Returns a short description, such as {@code SETUP REQUEST (manual, emergency)}. */
    public String label() {
        String notes = Stream.of(commencement, callType == CallType.PRIVATE ? null : callType, reason)
                .filter(Objects::nonNull)
                .map(value -> value.name().toLowerCase(Locale.ROOT))
                .collect(Collectors.joining(", "));
        return (type + (notes.isEmpty() ? "" : " (" + notes + ")")).replace('_', ' ');
    }

    private static boolean hasSdp(MessageType type) {
        return type == MessageType.SETUP_REQUEST || type == MessageType.ACCEPT;
    }
}
