/** An ICE-lite agent (RFC 8445) built on ice4j's STUN code. It gathers no candidates and only answers checks. */
@NullMarked
package org.mcptt.floor.ice;

import org.jspecify.annotations.NullMarked;
