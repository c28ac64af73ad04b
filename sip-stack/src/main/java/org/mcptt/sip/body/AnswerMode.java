package org.mcptt.sip.body;

import java.util.Locale;
import java.util.Optional;
import org.mcptt.sip.message.SipMessage;
import org.mcptt.sip.message.Syntax;

/** The commencement mode: whether a handset answers automatically or rings. */
public enum AnswerMode {
    AUTOMATIC("Auto"),
    MANUAL("Manual");

    private final String headerValue;

    AnswerMode(String headerValue) {
        this.headerValue = headerValue;
    }

    /** Reads the mode from Answer-Mode or Priv-Answer-Mode. An unknown value counts as absent (RFC 5373 2). */
    public static Optional<AnswerMode> of(SipMessage message, String header) {
        return message.header(header).map(Syntax::withoutParameters).flatMap(AnswerMode::named);
    }

    /** Accepts each of the spellings that the standards and handsets use. */
    static Optional<AnswerMode> named(String word) {
        return switch (word.toLowerCase(Locale.ROOT)) {
            case "auto", "automatic", "auto-answer" -> Optional.of(AUTOMATIC);
            case "manual", "manual-answer" -> Optional.of(MANUAL);
            default -> Optional.empty();
        };
    }

    /** Returns the spelling of RFC 5373, which is the only one that some handsets accept. */
    public String headerValue() {
        return headerValue;
    }

    /** Returns the spelling of RFC 4354, for the poc-settings body. */
    public String settingValue() {
        return name().toLowerCase(Locale.ROOT);
    }
}
