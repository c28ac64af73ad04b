/** How what clients have been told is kept across restarts. */
@NullMarked
package org.mcptt.server.state;

import org.jspecify.annotations.NullMarked;
