package org.mcptt.server.registry;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.state.WireName;
import org.mcptt.sip.body.AnswerMode;

/** A client's publication (RFC 3903), which may say nothing of the answer mode. */
@WireName("Setting")
public record Setting(String entityTag, @Nullable AnswerMode mode, Instant expires) {}
