/** SIP messages as immutable values. A header stays text until someone asks for it, so a broken one costs nothing. */
@NullMarked
package org.mcptt.sip.message;

import org.jspecify.annotations.NullMarked;
