/**
 * Represents SIP messages as immutable values. A header is parsed only when it is read, so a malformed header that
 * nobody reads does no harm.
 */
@NullMarked
package org.mcptt.sip.message;

import org.jspecify.annotations.NullMarked;
