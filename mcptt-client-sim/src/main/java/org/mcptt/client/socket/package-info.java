/** A client's real sockets. */
@NullMarked
package org.mcptt.client.socket;

import org.jspecify.annotations.NullMarked;
