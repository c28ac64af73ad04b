/** Call forwarding (TS 24.379 11.1.9), by the caller's client or by the server itself. */
@NullMarked
package org.mcptt.server.forwarding;

import org.jspecify.annotations.NullMarked;
