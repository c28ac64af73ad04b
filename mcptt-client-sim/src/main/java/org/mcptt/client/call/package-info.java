/** Implements on-network private calls (TS 24.379 11.1). */
@NullMarked
package org.mcptt.client.call;

import org.jspecify.annotations.NullMarked;
