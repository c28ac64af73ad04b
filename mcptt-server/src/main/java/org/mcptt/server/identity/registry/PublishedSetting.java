package org.mcptt.server.identity.registry;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.support.WireName;
import org.mcptt.sip.body.AnswerMode;

/** A client's publication (RFC 3903), which may say nothing of the answer mode. */
@WireName("Setting")
public record PublishedSetting(String entityTag, @Nullable AnswerMode mode, Instant expires) {}
