/** Functional aliases (TS 24.379 9A): who holds one, and calls as and to one. */
@NullMarked
package org.mcptt.server.alias;

import org.jspecify.annotations.NullMarked;
