/** Reads and checks the server's configuration and its users. */
@NullMarked
package org.mcptt.server.config;

import org.jspecify.annotations.NullMarked;
