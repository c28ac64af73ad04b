/** The interfaces and addresses of the SIP transport layer (RFC 3261 18), independent of any socket implementation. */
@NullMarked
package org.mcptt.sip.transport;

import org.jspecify.annotations.NullMarked;
