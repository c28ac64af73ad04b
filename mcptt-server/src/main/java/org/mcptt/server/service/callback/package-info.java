/** Implements call-back requests (TS 24.379 11.1.5) and remotely initiated private calls (11.1.7). */
@NullMarked
package org.mcptt.server.service.callback;

import org.jspecify.annotations.NullMarked;
