/** The clock and the timers of one thread, handed in so that tests can supply their own. */
@NullMarked
package org.mcptt.sip.time;

import org.jspecify.annotations.NullMarked;
