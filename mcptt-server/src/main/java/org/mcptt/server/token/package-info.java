/** Access tokens from an identity server (TS 33.180 annex B). */
@NullMarked
package org.mcptt.server.token;

import org.jspecify.annotations.NullMarked;
