/** What a client tells its user: events, the wait for them, and failures. */
@NullMarked
package org.mcptt.client.event;

import org.jspecify.annotations.NullMarked;
