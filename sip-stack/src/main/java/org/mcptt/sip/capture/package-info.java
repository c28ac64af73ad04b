/** Writes packet captures that Wireshark can read. */
@NullMarked
package org.mcptt.sip.capture;

import org.jspecify.annotations.NullMarked;
