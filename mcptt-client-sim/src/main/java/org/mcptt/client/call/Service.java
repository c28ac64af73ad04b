package org.mcptt.client.call;

import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.mcptt.client.event.Event;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.dialog.SessionChange;
import org.mcptt.sip.message.SipResponse;

/** An addition to the basic call. The handset asks each one at every step, in the order in which they were added. */
public interface Service {
    /** The user asks for a call, which is refused if there is still another. */
    default void makeRoom(CallRequest request) {}

    /** What to add to the INVITE. */
    default Extras dialling(CallRequest request, Extras extras) {
        return extras;
    }

    /** Places the call in another way than by an INVITE. */
    default Optional<Leg> carry(Call call, CallRequest request, Extras extras) {
        return Optional.empty();
    }

    /** A call has come. Must change nothing but the invitation, which may yet be refused. */
    default void invited(Invitation invitation) {}

    /** A 18x has come. */
    default void progress(Call call, SipResponse response) {}

    /** An attempt has failed. True takes over the duty to {@link Call#dial} again, or to {@link Call#end} the call. */
    default boolean recovers(Call call, Event ending, McpttInfo info) {
        return false;
    }

    /** {@code answer} is from the 200 of a call that we made, and otherwise empty. */
    default void connected(Call call, McpttInfo answer) {}

    /** A re-INVITE has come. True takes over the duty to answer it. */
    default boolean changing(Call call, SessionChange change) {
        return false;
    }

    /** An INFO has come. */
    default void informed(Call call, McpttInfo info) {}

    default void ended(Call call) {}

    /** Its handlers of MESSAGE requests, by {@code request-type} or {@code response-type}. */
    default Map<String, Consumer<Message>> messages() {
        return Map.of();
    }

    /** The client is registered, for the first time or after the server had lost it. */
    default void registered() {}

    default void switchOff() {}

    /** Adds to the answer to {@code status}. */
    default Event describe(Event status) {
        return status;
    }
}
