/** Requests to be called back (TS 24.379 11.1.5), and to have a call placed (11.1.7). */
@NullMarked
package org.mcptt.server.callback;

import org.jspecify.annotations.NullMarked;
