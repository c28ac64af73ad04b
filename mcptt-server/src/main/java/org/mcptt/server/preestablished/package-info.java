/** Pre-established sessions (TS 24.379 8, TS 24.380 9). A session has its own thread, and a call that uses it may have another. */
@NullMarked
package org.mcptt.server.preestablished;

import org.jspecify.annotations.NullMarked;
