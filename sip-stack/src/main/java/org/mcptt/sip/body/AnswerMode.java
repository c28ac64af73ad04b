package org.mcptt.sip.body;

import java.util.Locale;
import java.util.Optional;
import org.mcptt.sip.message.SipMessage;
import org.mcptt.sip.message.Syntax;

/** Whether a handset answers by itself or rings: the commencement mode. */
public enum AnswerMode {
    AUTOMATIC("Auto"),
    MANUAL("Manual");

    private final String headerValue;

    AnswerMode(String headerValue) {
        this.headerValue = headerValue;
    }

    /** From Answer-Mode or Priv-Answer-Mode. An unknown value counts as none (RFC 5373 2). */
    public static Optional<AnswerMode> of(SipMessage message, String header) {
        return message.header(header).map(Syntax::withoutParameters).flatMap(AnswerMode::named);
    }

    /** The standards spell these in several ways, and so do handsets. */
    static Optional<AnswerMode> named(String word) {
        return switch (word.toLowerCase(Locale.ROOT)) {
            case "auto", "automatic", "auto-answer" -> Optional.of(AUTOMATIC);
            case "manual", "manual-answer" -> Optional.of(MANUAL);
            default -> Optional.empty();
        };
    }

    /** As RFC 5373 spells it, which is the only spelling that some handsets know. */
    public String headerValue() {
        return headerValue;
    }

    /** As RFC 4354 spells it. */
    public String settingValue() {
        return name().toLowerCase(Locale.ROOT);
    }
}
