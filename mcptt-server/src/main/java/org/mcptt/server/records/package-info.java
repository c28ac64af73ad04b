/** Calls as the operator sees them, in progress or on record. */
@NullMarked
package org.mcptt.server.records;

import org.jspecify.annotations.NullMarked;
