/** The floor control server of a private call (TS 24.380 6.3), with no thread, socket or clock. */
@NullMarked
package org.mcptt.floor.server;

import org.jspecify.annotations.NullMarked;
