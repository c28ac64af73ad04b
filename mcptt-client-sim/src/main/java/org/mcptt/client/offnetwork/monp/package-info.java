/** The MCPTT Off-Network Protocol's private-call messages (TS 24.379 clause 15), to and from octets. */
@NullMarked
package org.mcptt.client.offnetwork.monp;

import org.jspecify.annotations.NullMarked;
