/** Deprecated transaction timers, kept for programs written against version 0.1.0. JAIN-SIP itself runs in {@code transaction}. */
@NullMarked
package org.mcptt.sip.jain;

import org.jspecify.annotations.NullMarked;
