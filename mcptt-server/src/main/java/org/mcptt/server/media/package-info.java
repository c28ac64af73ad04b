/** What each leg is offered and answered, and what the relay is told as a result. */
@NullMarked
package org.mcptt.server.media;

import org.jspecify.annotations.NullMarked;
