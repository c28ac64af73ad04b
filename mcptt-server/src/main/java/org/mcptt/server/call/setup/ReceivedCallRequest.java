package org.mcptt.server.call.setup;

import java.util.Optional;
import org.mcptt.server.call.CallAttempt;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.registry.Device;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.sdp.Sdp;

/**
 * A call request as it was received, before any service changed it. Only the caller's identity has been checked.
 *
 * @param caller the calling user; empty, as {@code device} is, if the caller belongs to a partner system
 * @param message the INVITE or, for a REFER, the equivalent INVITE that it describes
 */
public record ReceivedCallRequest(
        CallAttempt attempt,
        Optional<User> caller,
        Optional<Device> device,
        SipRequest message,
        Bodies bodies,
        McpttInfo info,
        Optional<Sdp> offer) {}
