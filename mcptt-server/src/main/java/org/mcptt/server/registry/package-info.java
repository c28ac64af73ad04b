/** Who is registered, which clients are bound to which users, and what they have published (TS 24.379 7). */
@NullMarked
package org.mcptt.server.registry;

import org.jspecify.annotations.NullMarked;
