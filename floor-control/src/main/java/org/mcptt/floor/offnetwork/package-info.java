/**
 * Off-network floor control between two clients, with no server (TS 24.380 clause 7). The caller supplies the time and
 * sends the packets.
 */
@NullMarked
package org.mcptt.floor.offnetwork;

import org.jspecify.annotations.NullMarked;
