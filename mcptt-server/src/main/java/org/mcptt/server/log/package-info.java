/** What the operator reads. */
@NullMarked
package org.mcptt.server.log;

import org.jspecify.annotations.NullMarked;
