/** From an MCPTT ID to the device or the partner system that is invited. */
@NullMarked
package org.mcptt.server.routing;

import org.jspecify.annotations.NullMarked;
