/** Holds the SIP registrations, the bindings of clients to users, and their published settings (TS 24.379 7). */
@NullMarked
package org.mcptt.server.identity.registry;

import org.jspecify.annotations.NullMarked;
