/** Defines the events that a client reports, the means to wait for them, and its exception. */
@NullMarked
package org.mcptt.client.event;

import org.jspecify.annotations.NullMarked;
