/** Implements call forwarding (TS 24.379 11.1.9), in which the caller's client or the server calls the new target. */
@NullMarked
package org.mcptt.server.service.forwarding;

import org.jspecify.annotations.NullMarked;
