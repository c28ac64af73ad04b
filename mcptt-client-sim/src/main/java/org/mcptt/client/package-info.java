/** A simulated MCPTT client. {@link org.mcptt.client.McpttClient} is the way in. */
@NullMarked
package org.mcptt.client;

import org.jspecify.annotations.NullMarked;
