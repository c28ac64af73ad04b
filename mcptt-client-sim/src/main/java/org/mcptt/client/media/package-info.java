/** Implements a call's RTP and floor control, independently of the signalling that set it up. */
@NullMarked
package org.mcptt.client.media;

import org.jspecify.annotations.NullMarked;
