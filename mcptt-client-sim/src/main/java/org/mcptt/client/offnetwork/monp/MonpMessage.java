package org.mcptt.client.offnetwork.monp;

import static java.util.Objects.requireNonNull;

import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One message. Caller and callee are roles in the call, whoever sends it.
 *
 * @param commencement in a SETUP REQUEST only, as is {@code callType}
 * @param reason in a REJECT only
 * @param sdp in a SETUP REQUEST or an ACCEPT; otherwise empty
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
    /** 11.2.1.1.1. */
    public static final int PORT = 8809;

    private static final int FIRST_TYPE = 8;
    private static final int FIRST_CALL_TYPE = 5;

    /** Codes 8 to 16. */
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

    /** Codes 0 and 1. */
    public enum Commencement {
        AUTOMATIC,
        MANUAL
    }

    /** Codes 5 and 6. */
    public enum CallType {
        PRIVATE,
        EMERGENCY
    }

    /** Codes 0 to 4. */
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

    /** A message of the same call that has no elements of its own. */
    public MonpMessage reply(MessageType plain) {
        return new MonpMessage(plain, callId, caller, callee, null, null, null, "");
    }

    public MonpMessage accept(String answer) {
        return new MonpMessage(MessageType.ACCEPT, callId, caller, callee, null, null, null, answer);
    }

    public MonpMessage reject(Reason why) {
        return new MonpMessage(MessageType.REJECT, callId, caller, callee, null, null, why, "");
    }

    /** The roles may have been swapped, by an emergency upgrade. */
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

    /** Optional elements are skipped. Throws {@link IllegalArgumentException} for anything but a private-call message. */
    public static MonpMessage decode(byte[] octets) {
        Elements.Reader in = new Elements.Reader(octets);
        MessageType type = in.choice(MessageType.values(), FIRST_TYPE);
        int callId = in.number(2);
        Commencement mode = type == MessageType.SETUP_REQUEST ? in.choice(Commencement.values(), 0) : null;
        CallType callType = type == MessageType.SETUP_REQUEST ? in.choice(CallType.values(), FIRST_CALL_TYPE) : null;
        // A refusal holds even if its reason is one that we do not know.
        Reason reason =
                type == MessageType.REJECT ? Reason.values()[Math.min(in.number(1), Reason.FAILED.ordinal())] : null;
        return new MonpMessage(
                type, callId, in.text(), in.text(), mode, callType, reason, hasSdp(type) ? in.text() : "");
    }

    /** As in {@code SETUP REQUEST (manual, emergency)}. */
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
