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
 * A call as it was asked for. Only the caller's identity has been checked.
 *
 * @param caller absent, like {@code device}, if the caller is a partner's user
 * @param message the INVITE, or what a REFER says in its place
 */
public record ReceivedCallRequest(
        CallAttempt attempt,
        Optional<User> caller,
        Optional<Device> device,
        SipRequest message,
        Bodies bodies,
        McpttInfo info,
        Optional<Sdp> offer) {}
