/** Receives each SIP request outside a dialog, identifies its sender, and passes it to the handler for its method. */
@NullMarked
package org.mcptt.server.sip;

import org.jspecify.annotations.NullMarked;
