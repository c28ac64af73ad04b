/** Puts the parts together. */
@NullMarked
package org.mcptt.server;

import org.jspecify.annotations.NullMarked;
