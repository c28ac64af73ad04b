/** The media relay: pooled UDP ports, and the forwarding of RTP, RTCP and floor messages between two legs. */
@NullMarked
package org.mcptt.floor.relay;

import org.jspecify.annotations.NullMarked;
