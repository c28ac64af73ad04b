package org.mcptt.sip.dialog;

import java.util.function.Consumer;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;

/**
 * A re-INVITE of ours.
 *
 * @param rings whether the peer's user is asked. It may then take any time, and a refusal says nothing of the session.
 * @param responses hears each provisional response and the final one, but not those that we retry after, and nothing once
 *     the session has ended
 */
public record Offer(Sdp sdp, Extras extras, boolean rings, Consumer<SipResponse> responses) {}
