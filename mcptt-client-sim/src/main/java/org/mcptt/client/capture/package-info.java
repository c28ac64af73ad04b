/** The packets that pass a client's sockets. */
@NullMarked
package org.mcptt.client.capture;

import org.jspecify.annotations.NullMarked;
