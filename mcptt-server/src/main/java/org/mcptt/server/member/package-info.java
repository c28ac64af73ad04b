/** What the service sees of the cluster that it is a member of. On one node, all of it does nothing. */
@NullMarked
package org.mcptt.server.member;

import org.jspecify.annotations.NullMarked;
