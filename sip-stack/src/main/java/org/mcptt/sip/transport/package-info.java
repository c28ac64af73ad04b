/** How messages reach a peer (RFC 3261 18), apart from any socket library. */
@NullMarked
package org.mcptt.sip.transport;

import org.jspecify.annotations.NullMarked;
