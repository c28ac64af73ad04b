/** A call's speech and floor control, whatever signalling set it up. */
@NullMarked
package org.mcptt.client.media;

import org.jspecify.annotations.NullMarked;
