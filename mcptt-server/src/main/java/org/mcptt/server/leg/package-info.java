/** Call legs that are SIP dialogs. */
@NullMarked
package org.mcptt.server.leg;

import org.jspecify.annotations.NullMarked;
