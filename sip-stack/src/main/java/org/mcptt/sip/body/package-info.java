/** Multipart and the MCPTT XML bodies: read leniently into records, written strictly. */
@NullMarked
package org.mcptt.sip.body;

import org.jspecify.annotations.NullMarked;
