/** Generates load with many clients in one process, which call each other through a server. */
@NullMarked
package org.mcptt.client.crowd;

import org.jspecify.annotations.NullMarked;
