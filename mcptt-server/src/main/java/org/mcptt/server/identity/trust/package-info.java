/** Decides who sent a request: a client behind the IMS core, a client with digest credentials, or a partner system. */
@NullMarked
package org.mcptt.server.identity.trust;

import org.jspecify.annotations.NullMarked;
