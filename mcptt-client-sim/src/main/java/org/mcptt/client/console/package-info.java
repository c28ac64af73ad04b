/** Implements the interactive console: line editing, completion, history and a status line. */
@NullMarked
package org.mcptt.client.console;

import org.jspecify.annotations.NullMarked;
