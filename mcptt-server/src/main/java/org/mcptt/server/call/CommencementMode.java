package org.mcptt.server.call;

import java.util.Locale;
import java.util.Optional;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.Parameters;
import org.mcptt.sip.message.SipMessage;

/**
 * The commencement mode of a call, which says whether the callee's handset answers automatically or rings. It is used
 * both for what the caller requests and for what the callee is sent, and maps to the headers of RFC 5373.
 */
public enum CommencementMode {
    /** No mode is requested, so the callee's setting decides. It is resolved before an INVITE is sent to a handset. */
    UNSPECIFIED(Headers.NONE),
    AUTOMATIC(Headers.of("Answer-Mode", "Auto")),
    MANUAL(Headers.of("Answer-Mode", "Manual")),
    /** Forced automatic answer, which overrides the callee's setting. */
    FORCED(Headers.of("Priv-Answer-Mode", "Auto")),

    /** The handset rings, whatever its setting is. A first-to-answer call uses this. */
    FORCED_MANUAL(Headers.of("Priv-Answer-Mode", "Manual", "Answer-Mode", "Manual"));

    @SuppressWarnings("ImmutableEnumChecker") // Headers never changes its array.
    private final Headers headers;

    CommencementMode(Headers headers) {
        this.headers = headers;
    }

    /**
     * Returns the mode that an INVITE requests. Priv-Answer-Mode takes precedence over Answer-Mode (RFC 5373 4.1), but
     * its value Manual from a client is ignored (TS 24.379 11.1.1.3.1.1).
     */
    public static CommencementMode requestedIn(SipMessage invite) {
        return AnswerMode.of(invite, "Priv-Answer-Mode").equals(Optional.of(AnswerMode.AUTOMATIC))
                ? FORCED
                : AnswerMode.of(invite, "Answer-Mode").map(CommencementMode::of).orElse(UNSPECIFIED);
    }

    private static CommencementMode of(AnswerMode mode) {
        return mode == AnswerMode.AUTOMATIC ? AUTOMATIC : MANUAL;
    }

    /**
     * Returns the mode to send to a handset: the requested mode, or else the device's published setting, or else
     * manual. The default is manual so that a microphone is never opened unless somebody has asked for it.
     */
    public CommencementMode resolve(Optional<AnswerMode> setting) {
        return this != UNSPECIFIED ? this : setting.map(CommencementMode::of).orElse(MANUAL);
    }

    /**
     * Returns the mode's name in the admin API and the CDR, or an empty string for a mode that a user cannot request.
     */
    public String word() {
        return switch (this) {
            case AUTOMATIC -> "auto";
            case MANUAL -> "manual";
            case FORCED -> "force";
            case UNSPECIFIED, FORCED_MANUAL -> "";
        };
    }

    public boolean rings() {
        return this == MANUAL || this == FORCED_MANUAL;
    }

    public Headers headers() {
        return headers;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /**
     * Returns the headers for the callee's INVITE. If the caller's INVITE requested this mode with the {@code require}
     * parameter, which means that it accepts no other mode, the parameter is passed on (RFC 5373 2).
     */
    public Headers headersFor(SipMessage invite) {
        String name = this == FORCED ? "Priv-Answer-Mode" : "Answer-Mode";
        return this != UNSPECIFIED
                        && requestedIn(invite) == this
                        && Parameters.of(invite.required(name)).has("require")
                ? headers.replace(name, headers.first(name).orElseThrow() + ";require")
                : headers;
    }
}
