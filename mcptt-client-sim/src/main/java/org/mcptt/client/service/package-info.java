/** The private-call services, each a {@link org.mcptt.client.call.Service} that plugs into the handset. */
@NullMarked
package org.mcptt.client.service;

import org.jspecify.annotations.NullMarked;
