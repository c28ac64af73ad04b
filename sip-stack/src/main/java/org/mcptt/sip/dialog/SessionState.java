package org.mcptt.sip.dialog;

import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.transaction.SipEndpoint;

/**
 * A session as plain data, from which another process can go on with it.
 *
 * @param local our description with the highest version, accepted or not
 */
public record SessionState(
        Dialog dialog, SessionInterval interval, Sdp local, boolean weCalled, boolean peerAllowsUpdate) {

    /** The peer learns of it from the next {@link Session#offer}. */
    public Session resume(SipEndpoint endpoint, LocalParty party, Session.Listener listener) {
        return new Session(DialogEnd.resuming(endpoint, dialog, party), this, listener);
    }

    /** Ends it with a BYE instead. */
    public void dismiss(SipEndpoint endpoint, LocalParty party) {
        DialogEnd end = new DialogEnd(endpoint, dialog.takenOver(), party);
        end.send(end.next("BYE"), ignored -> {});
    }
}
