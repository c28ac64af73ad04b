/** Implements emergency private calls (TS 24.379 6.2.8.3, 11.1.1.4.3 to 11.1.1.4.6). */
@NullMarked
package org.mcptt.server.service.emergency;

import org.jspecify.annotations.NullMarked;
