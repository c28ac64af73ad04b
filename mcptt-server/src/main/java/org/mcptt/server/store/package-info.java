/** The SQLite store: state that clients were promised, and call records. */
@NullMarked
package org.mcptt.server.store;

import org.jspecify.annotations.NullMarked;
