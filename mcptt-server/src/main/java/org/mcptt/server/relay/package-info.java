/** The media plane on real sockets. */
@NullMarked
package org.mcptt.server.relay;

import org.jspecify.annotations.NullMarked;
