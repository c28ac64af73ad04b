package org.mcptt.sip.dialog;

import org.mcptt.sip.sdp.Sdp;

/**
 * A session as plain data, from which another process can go on with it.
 *
 * @param local our latest description
 */
public record SessionState(
        Dialog dialog, SessionInterval interval, Sdp local, boolean weCalled, boolean peerAllowsUpdate) {}
