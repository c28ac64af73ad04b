/** Multipart bodies and the MCPTT XML bodies. They are parsed leniently into records, and written strictly. */
@NullMarked
package org.mcptt.sip.body;

import org.jspecify.annotations.NullMarked;
