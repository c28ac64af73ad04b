/** Digest authentication (RFC 3261 22, RFC 2617), for a server that is its own registrar. */
@NullMarked
package org.mcptt.sip.digest;

import org.jspecify.annotations.NullMarked;
