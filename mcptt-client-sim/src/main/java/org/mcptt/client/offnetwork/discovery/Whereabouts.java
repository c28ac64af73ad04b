package org.mcptt.client.offnetwork.discovery;

import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.body.AnswerMode;

/**
 * Where a user is.
 *
 * @param address the MONP address
 * @param answer the user's answer setting; null unless discovery has told it
 */
public record Whereabouts(
        InetSocketAddress address, @Nullable AnswerMode answer) {}
