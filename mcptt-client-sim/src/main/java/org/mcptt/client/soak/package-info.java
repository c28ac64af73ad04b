/** Implements the soak test, a long run of calls and faults that checks a server for resource leaks. */
@NullMarked
package org.mcptt.client.soak;

import org.jspecify.annotations.NullMarked;
