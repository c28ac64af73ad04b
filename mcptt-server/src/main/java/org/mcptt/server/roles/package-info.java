/** The originating participating, controlling and terminating participating functions, as decisions. */
@NullMarked
package org.mcptt.server.roles;

import org.jspecify.annotations.NullMarked;
