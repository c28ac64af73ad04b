/** ProSe group member discovery, models A and B, emulated over UDP. The format is ours: there is no standard one over IP. */
@NullMarked
package org.mcptt.client.offnetwork.discovery;

import org.jspecify.annotations.NullMarked;
