/** Runs a server as a child process, and cleans up when the JVM exits. */
@NullMarked
package org.mcptt.client.process;

import org.jspecify.annotations.NullMarked;
