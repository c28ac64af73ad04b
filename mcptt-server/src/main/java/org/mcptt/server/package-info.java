/**
 * Creates the parts of the server and connects them. {@link Server} adds the sockets and the disk to {@link Application}.
 */
@NullMarked
package org.mcptt.server;

import org.jspecify.annotations.NullMarked;
