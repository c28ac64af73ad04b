/**
 * Decides whether a call is allowed, where it goes and in which commencement mode. It holds the three MCPTT
 * functions of TS 24.379 (originating participating, controlling, terminating participating), the rights and the routing.
 */
@NullMarked
package org.mcptt.server.call.setup;

import org.jspecify.annotations.NullMarked;
