/** Defines the interfaces through which the rest of the server uses the cluster. On a single node they do nothing. */
@NullMarked
package org.mcptt.server.cluster;

import org.jspecify.annotations.NullMarked;
