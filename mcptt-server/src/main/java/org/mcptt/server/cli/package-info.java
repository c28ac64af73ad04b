/** Implements the commands {@code server}, {@code check} and {@code admin}, and the log output. */
@NullMarked
package org.mcptt.server.cli;

import org.jspecify.annotations.NullMarked;
