/** The Netty implementation of the SIP transports and timers. */
@NullMarked
package org.mcptt.sip.netty;

import org.jspecify.annotations.NullMarked;
