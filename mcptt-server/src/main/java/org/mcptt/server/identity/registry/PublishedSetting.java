package org.mcptt.server.identity.registry;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.support.WireName;
import org.mcptt.sip.body.AnswerMode;

/** The service settings that a client has published (RFC 3903). {@code mode} is null if they have no answer mode. */
@WireName("Setting")
public record PublishedSetting(String entityTag, @Nullable AnswerMode mode, Instant expires) {}
