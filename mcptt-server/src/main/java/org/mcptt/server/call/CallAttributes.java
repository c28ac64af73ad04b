package org.mcptt.server.call;

import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.mcptt.server.support.WireName;

/**
 * The facts that the services record about a call, for each other and for its call detail record (CDR). Only the call's
 * thread may write them, but any thread may read them.
 */
public final class CallAttributes {
    /** The attributes, in the order in which the log shows them. */
    public enum Key {
        /** The parties in the emergency state, or {@code cancelled}. */
        EMERGENCY,
        ALERT,
        CALLER_ALIAS,
        CALLEE_ALIAS,
        /** The number of users that a first-to-answer call invited. */
        FIRST_TO_ANSWER,
        /** Set to {@code transfer} if this is the consultation call before an announced transfer. */
        ANNOUNCES,
        TRANSFERRED_BY,
        FORWARDED_BY,
        /** The parties who use a pre-established session. */
        PRE_ESTABLISHED;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** One of the call's SIP dialogs, and the party that it is with. */
    @WireName("ParticularsDialog")
    public record Dialog(String party, String callId) {}

    private volatile Map<Key, String> values = Map.of();
    private volatile List<Dialog> dialogs = List.of();
    private volatile CommencementMode requestedMode = CommencementMode.UNSPECIFIED;
    private volatile Priority priority = Priority.NORMAL;

    /** This has no {@link Key}, because a member of an earlier release cannot read a key that it does not know. */
    private volatile Optional<ChargingId> chargingId = Optional.empty();

    public Optional<ChargingId> chargingId() {
        return chargingId;
    }

    public void chargingId(ChargingId id) {
        chargingId = Optional.of(id);
    }

    public Priority priority() {
        return priority;
    }

    /** Records that an emergency was declared or cancelled. Must be called on the call's thread. */
    public void priority(Priority changed) {
        put(Key.EMERGENCY, changed.toAttribute());
    }

    public void requestedMode(CommencementMode mode) {
        requestedMode = mode;
    }

    public CommencementMode requestedMode() {
        return requestedMode;
    }

    /** Records another SIP dialog of the call. Must be called on the call's thread. */
    public void addDialog(String party, String callId) {
        dialogs = Stream.concat(dialogs.stream(), Stream.of(new Dialog(party, callId)))
                .toList();
    }

    /** Returns the call's dialogs, other than that of the caller's first request. */
    public List<Dialog> dialogs() {
        return dialogs;
    }

    /** Sets an attribute. Must be called on the call's thread. */
    public void put(Key key, String value) {
        Map<Key, String> changed = new EnumMap<>(Key.class);
        changed.putAll(values);
        changed.put(key, value);
        values = Collections.unmodifiableMap(changed);
        if (key == Key.EMERGENCY) {
            priority = Priority.fromAttribute(value);
        }
    }

    /** Appends a value to an attribute that is a comma-separated list. */
    public void add(Key key, String value) {
        put(key, get(key).map(old -> old + "," + value).orElse(value));
    }

    public Optional<String> get(Key key) {
        return Optional.ofNullable(values.get(key));
    }

    public Map<Key, String> all() {
        return values;
    }
}
