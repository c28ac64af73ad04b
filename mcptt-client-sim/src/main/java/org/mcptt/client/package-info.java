/**
 * Provides a simulated MCPTT client. Start with {@link org.mcptt.client.McpttClient}. A public type whose comment says
 * that it is internal is not part of the API.
 */
@NullMarked
package org.mcptt.client;

import org.jspecify.annotations.NullMarked;
