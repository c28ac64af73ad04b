/** The clock and timers of one thread. They are injected, so that tests can supply their own. */
@NullMarked
package org.mcptt.sip.time;

import org.jspecify.annotations.NullMarked;
