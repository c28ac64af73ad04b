package org.mcptt.server.cluster.wire;

import static java.util.Map.entry;

import java.util.Map;
import org.mcptt.server.support.WireName;

/** Finds the wire name of a record. It is never derived from the name of the class. */
final class WireNames {

    /** The libraries' records cannot carry {@link WireName}. Their class names are public API, and so do not change. */
    static final Map<String, String> OF_LIBRARY_RECORDS = Map.ofEntries(
            entry("org.mcptt.floor.relay.Reception", "Reception"),
            entry("org.mcptt.floor.relay.RelayStatistics", "RelayStatistics"),
            entry("org.mcptt.sip.dialog.Dialog", "Dialog"),
            entry("org.mcptt.sip.dialog.SessionInterval", "SessionInterval"),
            entry("org.mcptt.sip.dialog.SessionState", "SessionState"),
            entry("org.mcptt.sip.dialog.Subscription$State", "SubscriptionState"),
            entry("org.mcptt.sip.sdp.Attribute", "Attribute"),
            entry("org.mcptt.sip.sdp.Codec", "Codec"),
            entry("org.mcptt.sip.sdp.FloorParameters", "FloorParameters"),
            entry("org.mcptt.sip.sdp.Media", "Media"),
            entry("org.mcptt.sip.sdp.Sdp", "Sdp"),
            entry("org.mcptt.sip.transport.Flow", "Flow"),
            entry("org.mcptt.sip.transport.Hop", "Hop"));

    private WireNames() {}

    static String of(Class<?> type) {
        WireName annotation = type.getAnnotation(WireName.class);
        String name = annotation != null ? annotation.value() : OF_LIBRARY_RECORDS.get(type.getName());
        if (name == null) {
            throw new IllegalStateException(
                    type.getName() + " needs a @WireName that names its message in cluster.proto");
        }
        return name;
    }
}
