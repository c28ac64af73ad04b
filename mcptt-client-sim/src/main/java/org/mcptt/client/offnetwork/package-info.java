/** Implements private calls between two clients with no server (TS 24.379 11.2). */
@NullMarked
package org.mcptt.client.offnetwork;

import org.jspecify.annotations.NullMarked;
