/** Relays the MESSAGE requests with which one client asks another for a service, such as a transfer or a call-back. */
@NullMarked
package org.mcptt.server.call.message;

import org.jspecify.annotations.NullMarked;
