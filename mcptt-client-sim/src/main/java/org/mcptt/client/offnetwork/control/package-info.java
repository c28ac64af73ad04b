/**
 * Implements the call control and call type control state machines of an off-network private call (TS 24.379 11.2.2,
 * 11.2.3).
 */
@NullMarked
package org.mcptt.client.offnetwork.control;

import org.jspecify.annotations.NullMarked;
