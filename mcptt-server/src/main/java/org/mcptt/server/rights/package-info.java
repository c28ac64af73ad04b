/** Who may call whom, and how. */
@NullMarked
package org.mcptt.server.rights;

import org.jspecify.annotations.NullMarked;
