/** The commands that run and check a server. */
@NullMarked
package org.mcptt.server.cli;

import org.jspecify.annotations.NullMarked;
