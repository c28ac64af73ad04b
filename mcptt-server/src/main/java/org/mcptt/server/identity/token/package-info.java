/** Verifies the access tokens that an identity management server issues (TS 33.180). */
@NullMarked
package org.mcptt.server.identity.token;

import org.jspecify.annotations.NullMarked;
