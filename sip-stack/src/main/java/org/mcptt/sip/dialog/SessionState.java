package org.mcptt.sip.dialog;

import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.transaction.SipEndpoint;

/**
 * A snapshot of a session as plain data, from which another process can take it over.
 *
 * @param local our SDP with the highest version, whether or not the peer accepted it
 */
public record SessionState(
        Dialog dialog, SessionInterval interval, Sdp local, boolean weCalled, boolean peerAllowsUpdate) {

    /** Takes the session over. The peer learns of the takeover from the next {@link Session#offer}. */
    public Session resume(SipEndpoint endpoint, LocalParty party, Session.Listener listener) {
        return new Session(DialogContext.resuming(endpoint, dialog, party), this, listener);
    }

    /** Ends the session with a BYE instead of taking it over. */
    public void dismiss(SipEndpoint endpoint, LocalParty party) {
        DialogContext context = new DialogContext(endpoint, dialog.takenOver(), party);
        context.send(context.next("BYE"), ignored -> {});
    }
}
