package org.mcptt.server.call;

import org.mcptt.server.media.CallMedia;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.sdp.Sdp;

/**
 * The callee has answered.
 *
 * @param answer for the caller
 * @param headers for the caller's 200
 * @param info for the caller's 200; may be empty
 */
public record Acceptance(CallMedia media, Sdp answer, Headers headers, McpttInfo info) {}
