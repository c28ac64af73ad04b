package org.mcptt.server.sip.flow;

import java.net.InetAddress;
import java.util.function.Consumer;
import org.mcptt.server.identity.registry.Binding;
import org.mcptt.sip.dialog.LocalParty;

/**
 * The far end of one dialog. A core, a partner system and a proxy stay where they are, which the default methods
 * describe. A handset that is attached directly may move.
 */
public interface RemoteParty {
    /** Returns our side of the dialog, with this value for our Contact header. */
    LocalParty localParty(String contact);

    /**
     * Gives the listener a handset's IP address now, and again whenever it changes. Call it on the dialog's thread, where
     * the listener runs too.
     */
    default void onAddressChanged(Consumer<InetAddress> listener) {}

    /** Returns the current binding of the device that had {@code first} when the dialog began. Thread-safe. */
    default Binding binding(Binding first) {
        return first;
    }
}
