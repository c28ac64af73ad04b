/** Implements the data grid with Infinispan and JGroups. */
@NullMarked
package org.mcptt.server.cluster.infinispan;

import org.jspecify.annotations.NullMarked;
