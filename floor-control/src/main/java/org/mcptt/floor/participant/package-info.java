/** The floor participant of a client (TS 24.380 6.2.4), with no thread, socket or clock. */
@NullMarked
package org.mcptt.floor.participant;

import org.jspecify.annotations.NullMarked;
