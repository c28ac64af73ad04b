/** Many clients in one process, calling each other through a server. */
@NullMarked
package org.mcptt.client.crowd;

import org.jspecify.annotations.NullMarked;
