package org.mcptt.sip.dialog;

import java.util.function.Consumer;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;

/**
 * An SDP offer that we send in a re-INVITE.
 *
 * @param rings whether the peer's user is alerted. If so, the answer may take any time, and a rejection does not mean
 * that the session is lost.
 * @param responses receives each provisional response and the final one. It is not called for a response that causes a
 * retry, or after the session has ended.
 */
public record Offer(Sdp sdp, Extras extras, boolean rings, Consumer<SipResponse> responses) {}
