package org.mcptt.client.call;

import java.util.Optional;
import org.mcptt.sip.dialog.Dialog;
import org.mcptt.sip.message.SipResponse;

/**
 * Does the signalling of one call, either in its own SIP dialog or on a pre-established session.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public interface Leg {
    /** This is the leg of a call whose attempt has failed, while a service decides whether to retry. */
    Leg NONE = () -> {};

    /** Signals to the other side that the call is over, whatever its state. */
    void leave();

    /** Frees the leg's resources, whichever side ended the call. */
    default void release() {}

    /** Returns the dialog, if it belongs to this call alone. */
    default Optional<Dialog> ownDialog() {
        return Optional.empty();
    }

    /** Does the signalling of an incoming call. */
    interface Incoming extends Leg {
        void ring();

        /** Answers the call. This leads to {@link Call#connect} or {@link Call#end}, at once or later. */
        void accept();

        void decline(SipResponse refusal);
    }
}
