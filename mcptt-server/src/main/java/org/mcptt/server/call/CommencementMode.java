package org.mcptt.server.call;

import java.util.Locale;
import java.util.Optional;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.Parameters;
import org.mcptt.sip.message.SipMessage;

/** A commencement mode, as a caller asks for it or as a callee is told it. */
public enum CommencementMode {
    /** Left to the callee's setting. A handset is never told this. */
    UNSPECIFIED(Headers.NONE),
    AUTOMATIC(Headers.of("Answer-Mode", "Auto")),
    MANUAL(Headers.of("Answer-Mode", "Manual")),
    /** The countermand. */
    FORCED(Headers.of("Priv-Answer-Mode", "Auto")),

    /** Rings whatever the handset is set to. */
    FORCED_MANUAL(Headers.of("Priv-Answer-Mode", "Manual", "Answer-Mode", "Manual"));

    @SuppressWarnings("ImmutableEnumChecker") // Headers never changes its array.
    private final Headers headers;

    CommencementMode(Headers headers) {
        this.headers = headers;
    }

    /** Priv-Answer-Mode wins (RFC 5373 4.1), but a client's Manual in it is dropped (TS 24.379 11.1.1.3.1.1). */
    public static CommencementMode requestedIn(SipMessage invite) {
        return AnswerMode.of(invite, "Priv-Answer-Mode").equals(Optional.of(AnswerMode.AUTOMATIC))
                ? FORCED
                : AnswerMode.of(invite, "Answer-Mode").map(CommencementMode::of).orElse(UNSPECIFIED);
    }

    private static CommencementMode of(AnswerMode mode) {
        return mode == AnswerMode.AUTOMATIC ? AUTOMATIC : MANUAL;
    }

    /** What was asked for, or else the device's setting, or else manual: a microphone is never opened unasked. */
    public CommencementMode resolve(Optional<AnswerMode> setting) {
        return this != UNSPECIFIED ? this : setting.map(CommencementMode::of).orElse(MANUAL);
    }

    /** As a user asks for it; empty for what cannot be asked. */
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

    /** With the {@code require} of an INVITE that asked for this mode, by which its caller will take no other (RFC 5373 2). */
    public Headers headersFor(SipMessage invite) {
        String name = this == FORCED ? "Priv-Answer-Mode" : "Answer-Mode";
        return this != UNSPECIFIED
                        && requestedIn(invite) == this
                        && Parameters.of(invite.required(name)).has("require")
                ? headers.replace(name, headers.first(name).orElseThrow() + ";require")
                : headers;
    }
}
