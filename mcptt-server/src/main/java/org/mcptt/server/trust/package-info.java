/** Whose word counts: the core's, a partner's, and an identity server's. */
@NullMarked
package org.mcptt.server.trust;

import org.jspecify.annotations.NullMarked;
