/**
 * Holds the supplementary services, one in each subpackage. A service plugs into call set-up as a
 * {@link org.mcptt.server.call.setup.CallService}, or into the MESSAGE relay as a {@link org.mcptt.server.call.message.MessageService}.
 */
@NullMarked
package org.mcptt.server.service;

import org.jspecify.annotations.NullMarked;
