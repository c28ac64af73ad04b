package org.mcptt.client.event;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.mcptt.input.Spelling;

/** Lists the kinds of event, each with the details that it may have. */
public enum EventType {
    REGISTERED("user", "public-identity", "server", "address", "answer"),
    UNREGISTERED("reason"),
    DIRECT_OFFERED("reason"),
    DISCOVERED("peer", "address", "layer-2-id", "how"),
    EXPIRED("peer"),
    UNREACHABLE("peer", "group", "reason"),
    SETTING("answer"),
    CALLING("call", "peer"),
    INCOMING(
            "call",
            "peer",
            "mode",
            "floor",
            "as",
            "to",
            "emergency",
            "alert",
            "location",
            "first-to-answer",
            "forwarded",
            "transferred",
            "consultation"),
    RINGING("call", "peer"),
    IGNORED("call", "peer"),
    MISSED("peer", "status", "reason"),
    CONNECTED("call", "peer", "codec", "floor"),
    FLOOR_GRANTED("call", "peer", "seconds"),
    FLOOR_TAKEN("call", "peer", "talker"),
    FLOOR_IDLE("call", "peer"),
    FLOOR_DENIED("call", "peer", "cause", "reason"),
    FLOOR_REVOKED("call", "peer", "cause", "reason"),
    FLOOR_WARNING("call", "peer", "seconds"),
    FLOOR_QUEUED("call", "peer", "position"),
    SPEECH("call", "peer", "codec"),
    SPEECH_ENDED("call", "peer", "millis", "packets"),
    TALKED("call", "peer", "millis", "packets"),
    HELD("call", "peer", "by"),
    RESUMED("call", "peer", "by"),
    FIGURES("call", "peer", "access-ms", "end-to-end-ms", "mouth-to-ear-ms", "loss-percent", "jitter-ms"),
    ENDED("call", "peer", "cause", "status", "warning", "reason"),
    REFUSED("request", "call", "peer", "alias", "take-over-possible", "status", "warning", "reason"),
    EMERGENCY("call", "peer", "by", "alert", "location"),
    EMERGENCY_CANCELLED("call", "peer", "by"),
    ALIAS_ACTIVATED("alias"),
    ALIAS_DEACTIVATED("alias"),
    ALIASES("active"),
    ALIAS_RESOLVED("call", "peer", "target"),
    TRANSFERRING("call", "peer", "target"),
    TRANSFER_OUTCOME("peer", "outcome", "target"),
    FORWARDED("call", "peer", "target", "when"),
    FORWARDING("when", "target"),
    FORWARDING_OUTCOME("peer", "outcome", "target"),
    CALL_BACK_REQUESTED("peer", "urgency", "asked-at"),
    CALL_BACK_CANCELLED("peer"),
    CALL_BACK_CONFIRMED("peer", "request"),
    REMOTE_CALL("peer", "target"),
    REMOTE_CALL_OUTCOME("peer", "outcome", "target"),
    SESSION_READY("codec"),
    SESSION_ENDED("status", "warning", "reason"),
    STATUS(
            "user",
            "server",
            "address",
            "registered",
            "answer",
            "call",
            "peer",
            "state",
            "floor",
            "emergency",
            "aliases",
            "call-backs",
            "session");

    @SuppressWarnings("ImmutableEnumChecker") // The list is immutable.
    private final List<String> keys;

    EventType(String... keys) {
        this.keys = List.of(keys);
    }

    /**
     * Returns the type with this name. Otherwise it throws {@link IllegalArgumentException}, which suggests the closest
     * name.
     */
    public static EventType named(String word) {
        return Arrays.stream(values())
                .filter(type -> type.toString().equalsIgnoreCase(word))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(Spelling.unknown(
                        "event",
                        word,
                        Arrays.stream(values()).map(EventType::toString).toList())));
    }

    public List<String> keys() {
        return keys;
    }

    /** Returns the name that scripts and JSON use. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
