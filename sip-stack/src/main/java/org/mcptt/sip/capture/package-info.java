/** Captures for Wireshark. */
@NullMarked
package org.mcptt.sip.capture;

import org.jspecify.annotations.NullMarked;
