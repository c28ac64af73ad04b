/** The transports and timers on Netty. */
@NullMarked
package org.mcptt.sip.netty;

import org.jspecify.annotations.NullMarked;
