/** JAIN-SIP's transaction state machines, run on the owning thread's timers and with no sockets of their own. */
@NullMarked
package org.mcptt.sip.jain;

import org.jspecify.annotations.NullMarked;
