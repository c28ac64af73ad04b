/** One member of a cluster: who else is there, what is shared, and whose a call is. It runs on a {@link Grid}. */
@NullMarked
package org.mcptt.server.cluster;

import org.jspecify.annotations.NullMarked;
