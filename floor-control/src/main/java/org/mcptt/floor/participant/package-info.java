/** The client's side of on-network floor control (TS 24.380 6.2.4). It has no thread, socket or clock of its own. */
@NullMarked
package org.mcptt.floor.participant;

import org.jspecify.annotations.NullMarked;
