package org.mcptt.client.call;

import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.mcptt.client.event.Event;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.dialog.SessionChange;
import org.mcptt.sip.message.SipResponse;

/**
 * Extends the basic call with a supplementary service. The handset calls each service at every step of a call, in the
 * order in which the services were added.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public interface Service {
    /**
     * This is called before a new outgoing call, and may end other calls. The new call is refused if another one
     * remains.
     */
    default void makeRoom(CallRequest request) {}

    /** Returns the headers and bodies for the outgoing request, with this service's additions. */
    default Extras dialling(CallRequest request, Extras extras) {
        return extras;
    }

    /** Returns a leg if this service places the call by other means than an INVITE. */
    default Optional<Leg> carry(Call call, CallRequest request, Extras extras) {
        return Optional.empty();
    }

    /**
     * This is called for an incoming call. It must change only the invitation, because the call may still be refused.
     */
    default void invited(Invitation invitation) {}

    /** This is called for each 18x response. */
    default void progress(Call call, SipResponse response) {}

    /**
     * This is called when an attempt fails. A service that returns true must later {@link Call#dial} again or
     * {@link Call#end} the call.
     */
    default boolean recovers(Call call, Event ending, McpttInfo info) {
        return false;
    }

    /**
     * This is called when a call connects. {@code answer} is the mcptt-info of the 200 for an outgoing call, and is
     * otherwise empty.
     */
    default void connected(Call call, McpttInfo answer) {}

    /** This is called for a re-INVITE. A service that returns true must respond to it. */
    default boolean changing(Call call, SessionChange change) {
        return false;
    }

    /** This is called for an INFO request. */
    default void informed(Call call, McpttInfo info) {}

    default void ended(Call call) {}

    /** Returns the service's MESSAGE handlers, keyed by {@code request-type} or {@code response-type}. */
    default Map<String, Consumer<Message>> messages() {
        return Map.of();
    }

    /** This is called when the client has registered, for the first time or after losing its registration. */
    default void registered() {}

    default void switchOff() {}

    /** Adds the service's details to the {@code status} event. */
    default Event describe(Event status) {
        return status;
    }
}
