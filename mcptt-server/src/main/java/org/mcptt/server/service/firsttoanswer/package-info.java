/** Implements first-to-answer calls (TS 24.379 11.1.1), in which several callees ring in parallel. */
@NullMarked
package org.mcptt.server.service.firsttoanswer;

import org.jspecify.annotations.NullMarked;
