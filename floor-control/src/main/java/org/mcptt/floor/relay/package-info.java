/** The media relay. It pools UDP ports, and forwards RTP, RTCP and floor control messages between two call legs. */
@NullMarked
package org.mcptt.floor.relay;

import org.jspecify.annotations.NullMarked;
