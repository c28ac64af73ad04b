/** The grid itself: Infinispan, on JGroups. */
@NullMarked
package org.mcptt.server.grid;

import org.jspecify.annotations.NullMarked;
