/** Holds the B2BUA call with its two legs, its timers and its single release path, and the commencement modes. */
@NullMarked
package org.mcptt.server.call;

import org.jspecify.annotations.NullMarked;
