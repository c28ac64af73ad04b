/** ICE-lite (RFC 8445) on ice4j's STUN code. It gathers nothing and sends only answers. */
@NullMarked
package org.mcptt.floor.ice;

import org.jspecify.annotations.NullMarked;
