/** Keeps the SIP and floor control messages of recent calls in a fixed amount of memory. */
@NullMarked
package org.mcptt.server.cdr.trace;

import org.jspecify.annotations.NullMarked;
