/** A call from its invitation to its one release, whatever its legs are made of. */
@NullMarked
package org.mcptt.server.call;

import org.jspecify.annotations.NullMarked;
