/** Stores registrations, alias holders, forwarding settings and call detail records in SQLite. */
@NullMarked
package org.mcptt.server.store;

import org.jspecify.annotations.NullMarked;
