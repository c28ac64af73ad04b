/** Captures the packets that a client sends and receives, for traces and pcap files. */
@NullMarked
package org.mcptt.client.capture;

import org.jspecify.annotations.NullMarked;
