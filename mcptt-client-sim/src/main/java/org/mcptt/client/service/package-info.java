/**
 * Implements the private call services. Each is a {@link org.mcptt.client.call.Service} that is added to the handset.
 */
@NullMarked
package org.mcptt.client.service;

import org.jspecify.annotations.NullMarked;
