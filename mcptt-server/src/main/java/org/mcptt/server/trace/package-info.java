/** The messages of recent calls, in a fixed amount of memory. */
@NullMarked
package org.mcptt.server.trace;

import org.jspecify.annotations.NullMarked;
