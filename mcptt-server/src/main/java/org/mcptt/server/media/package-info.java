/** Negotiates SDP offers and answers with both parties, and configures the media relay with the result. */
@NullMarked
package org.mcptt.server.media;

import org.jspecify.annotations.NullMarked;
