/** Encodes and decodes the private call messages of the MCPTT Off-Network Protocol, MONP (TS 24.379 clause 15). */
@NullMarked
package org.mcptt.client.offnetwork.monp;

import org.jspecify.annotations.NullMarked;
