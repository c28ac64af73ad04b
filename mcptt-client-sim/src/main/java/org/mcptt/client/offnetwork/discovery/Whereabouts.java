package org.mcptt.client.offnetwork.discovery;

import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.body.AnswerMode;

/**
 * Holds a user's off-network address and answer mode.
 *
 * <p>Internal: this type is not part of the client's API.
 *
 * @param address the MONP address
 * @param answer the user's answer mode, or null if discovery has not reported it
 */
public record Whereabouts(
        InetSocketAddress address, @Nullable AnswerMode answer) {}
