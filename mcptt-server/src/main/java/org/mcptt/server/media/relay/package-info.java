/** Connects the media negotiation to the RTP and floor control relay, which has the real sockets. */
@NullMarked
package org.mcptt.server.media.relay;

import org.jspecify.annotations.NullMarked;
