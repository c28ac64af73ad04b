package org.mcptt.client.call;

import java.util.Optional;
import org.mcptt.sip.dialog.Dialog;
import org.mcptt.sip.message.SipResponse;

/** The signalling that carries a call: a dialog of its own, or a share of a pre-established session. */
public interface Leg {
    /** Of a call whose attempt has failed, while a service decides what is next. */
    Leg NONE = () -> {};

    /** Tells the other side that the call is over, however far it has come. */
    void leave();

    /** The call no longer needs it, whoever ended it. */
    default void release() {}

    /** The dialog, if it is this call's alone. */
    default Optional<Dialog> ownDialog() {
        return Optional.empty();
    }

    /** The leg of a call that we get. */
    interface Incoming extends Leg {
        void ring();

        /** Leads to {@link Call#connect} or {@link Call#end}, now or later. */
        void accept();

        void decline(SipResponse refusal);
    }
}
