/** Implements the client's sockets and event loop on Netty. */
@NullMarked
package org.mcptt.client.socket;

import org.jspecify.annotations.NullMarked;
